-- Starts `mrac lsp` for the buffer. `vim.g.mrac_path` names the binary if it is not on the PATH.

vim.bo.commentstring = "// %s"
vim.bo.expandtab = true
vim.bo.shiftwidth = 4

local binary = vim.g.mrac_path or "mrac"
if vim.fn.executable(binary) == 0 then
  vim.notify("mrac: cannot run `" .. binary .. "`; install it, or set vim.g.mrac_path", vim.log.levels.WARN)
  return
end

local config = { name = "mrac", cmd = { binary, "lsp" } }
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
