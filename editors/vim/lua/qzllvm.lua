-- Attaches Neovim's buffers to one `qzllvm lsp`, which serves all four languages.
local M = {}

local client

function M.attach(executable)
  local config = { name = "qzllvm", cmd = { executable, "lsp" } }
  if vim.lsp.start then
    return vim.lsp.start(config, { reuse_client = function(other) return other.name == config.name end })
  end
  -- Neovim 0.7 leaves the rest to us.
  if not client or vim.lsp.client_is_stopped(client) then
    client = vim.lsp.start_client(config)
  end
  vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
  vim.bo.tagfunc = "v:lua.vim.lsp.tagfunc"
  vim.lsp.buf_attach_client(0, client)
  return client
end

return M
