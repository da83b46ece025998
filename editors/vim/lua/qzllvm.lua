-- Attaches Neovim's buffers to one `qzllvm lsp` for each project, which serves all four languages.
local M = {}

local clients = {}

-- The nearest folder above the buffer that has `.git`, or nil. References and renames reach every file in it.
local function project_root()
  local folder = vim.fn.expand("%:p:h")
  while vim.fn.getftype(folder .. "/.git") == "" do
    local parent = vim.fn.fnamemodify(folder, ":h")
    if parent == folder then
      return nil
    end
    folder = parent
  end
  return folder
end

function M.attach(executable)
  local config = { name = "qzllvm", cmd = { executable, "lsp" }, root_dir = project_root() }
  if vim.lsp.start then
    local function is_alike(other) return other.name == config.name and other.config.root_dir == config.root_dir end
    return vim.lsp.start(config, { reuse_client = is_alike })
  end
  -- Neovim 0.7 leaves the rest to us.
  local key = config.root_dir or ""
  if not clients[key] or vim.lsp.client_is_stopped(clients[key]) then
    clients[key] = vim.lsp.start_client(config)
  end
  vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
  vim.bo.tagfunc = "v:lua.vim.lsp.tagfunc"
  vim.lsp.buf_attach_client(0, clients[key])
  return clients[key]
end

return M
