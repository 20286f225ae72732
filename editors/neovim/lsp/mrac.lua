-- The server's settings for Neovim 0.11 and later. `vim.lsp.config("mrac", { … })` changes them.

local function show_lenses(buffer)
  if vim.lsp.codelens.enable then
    vim.lsp.codelens.enable(true, { bufnr = buffer })
  else
    vim.lsp.codelens.refresh({ bufnr = buffer })
  end
end

local config = {
  cmd = { vim.g.mrac_path or "mrac", "lsp" },
  filetypes = { "mra" },
  init_options = { effort = vim.g.mrac_effort },
  on_attach = function(_, buffer)
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
    show_lenses(buffer)
  end,
}

-- Neovim 0.11 keeps the old hints if it redraws before the new ones come. Switching them off first makes it wait.
local function show_new_hints(buffer)
  if vim.lsp.inlay_hint.is_enabled({ bufnr = buffer }) then
    vim.lsp.inlay_hint.enable(false, { bufnr = buffer })
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
end

local function in_each_buffer(show)
  return function(_, _, context)
    for buffer in pairs(vim.lsp.get_client_by_id(context.client_id).attached_buffers) do
      show(buffer)
    end
    return vim.NIL
  end
end

config.handlers = { ["workspace/inlayHint/refresh"] = in_each_buffer(show_new_hints) }

-- The verdict is a lens. Neovim 0.11 would never ask for it again, so the server is told to say when there is a new one.
if not vim.lsp.codelens.enable then
  config.capabilities = { workspace = { codeLens = { refreshSupport = true } } }
  config.handlers["workspace/codeLens/refresh"] = in_each_buffer(show_lenses)
end

return config
