-- Opens a faulty spec in a real Neovim. `scripts/test-editors` runs it.

local function check()
  local path = vim.fn.tempname() .. ".mra"
  vim.fn.writefile({ "agent ann;", "pool cpu;", "/* 😀 */ goal g needs cpu, gpu by 3;" }, path)
  vim.cmd("edit " .. vim.fn.fnameescape(path))
  assert(vim.bo.filetype == "mra", "the file type is not set")
  assert(vim.fn.synIDattr(vim.fn.synID(2, 1, 1), "name") == "mraItem", "`pool` is not highlighted")

  assert(vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end), "no diagnostic came")
  local found = vim.diagnostic.get(0)[1]
  local line = vim.fn.getline(3)
  assert(found.message:find("nothing is called `gpu`", 1, true), found.message)
  assert(found.lnum == 2 and line:sub(found.col + 1, found.end_col) == "gpu", "the diagnostic is misplaced")

  vim.api.nvim_win_set_cursor(0, { 3, (line:find("cpu")) })
  vim.lsp.buf.definition()
  local function arrived() return vim.deep_equal(vim.api.nvim_win_get_cursor(0), { 2, 5 }) end
  assert(vim.wait(60000, arrived), "the cursor did not jump to the definition")
end

local passed, reason = pcall(check)
print(passed and "neovim: ok\n" or reason)
vim.cmd(passed and "qall!" or "cquit!")
