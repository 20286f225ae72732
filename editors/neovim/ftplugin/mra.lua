-- Starts `mrac lsp` for the buffer. `vim.g.mrac_path` names the binary if it is not on the PATH, and
-- `vim.g.mrac_effort` limits the solving.

vim.bo.commentstring = "// %s"
vim.bo.expandtab = true
vim.bo.shiftwidth = 4

local config = vim.lsp.config and vim.lsp.config.mrac
  or { name = "mrac", cmd = { vim.g.mrac_path or "mrac", "lsp" }, init_options = { effort = vim.g.mrac_effort } }

if type(config.cmd) == "table" and vim.fn.executable(config.cmd[1]) == 0 then
  vim.notify("mrac: cannot run `" .. config.cmd[1] .. "`; install it, or set vim.g.mrac_path", vim.log.levels.WARN)
  return
end

if vim.lsp.start then
  vim.lsp.start(config)
  return
end

-- Neovim 0.7 has no `vim.lsp.start`, which would also reuse the server and set these options.
vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
vim.bo.tagfunc = "v:lua.vim.lsp.tagfunc"
if not (vim.g.mrac_client and vim.lsp.get_client_by_id(vim.g.mrac_client)) then
  vim.g.mrac_client = vim.lsp.start_client(config)
end
vim.lsp.buf_attach_client(0, vim.g.mrac_client)
