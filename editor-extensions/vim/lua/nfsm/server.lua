-- Runs `nfsm serve` under Neovim's own LSP client. One serves all buffers.
local api = vim.api
local menu = require('nfsm.menu')
local M = {}

---@type integer|nil
local client_id
---@type table<integer, string> The buffers to serve, now and after a restart, with their names.
local buffers = {}

local say = vim.fn['nfsm#Say']
local set_status = vim.fn['nfsm#SetStatus']

---@param identifier {uri: string, version: integer}
---@return integer|nil buffer Unless it has changed or closed since.
local function current(identifier)
  for buffer in pairs(buffers) do
    if api.nvim_buf_is_loaded(buffer) and vim.uri_from_bufnr(buffer) == identifier.uri then
      return vim.lsp.util.buf_versions[buffer] == identifier.version and buffer or nil
    end
  end
end

--- A client's functions became methods in Neovim 0.11.
---@param client table
---@param name string
function M.call(client, name, ...)
  if vim.fn.has('nvim-0.11') == 1 then
    client[name](client, ...)
  else
    client[name](...)
  end
end

local handlers = {}

handlers['nfsm/status'] = function(_, status)
  local buffer = current(status)
  if buffer then
    set_status(buffer, status)
  end
end

handlers['$/progress'] = function(problem, params, ...)
  vim.fn['nfsm#Progress'](params)
  vim.lsp.handlers['$/progress'](problem, params, ...)
end

handlers['window/showMessage'] = function(_, params)
  say(params.message, params.type <= vim.lsp.protocol.MessageType.Warning)
end

handlers['window/showMessageRequest'] = function(_, params)
  -- A slow question may arrive while the user is typing, and must not take those keys.
  if vim.fn.mode() ~= 'n' then
    say('the question is ready: use :NfsmAsk', false)
    return vim.NIL
  end
  local titles = vim.tbl_map(function(action) return action.title end, params.actions)
  return params.actions[menu.pick(params.message, titles)] or vim.NIL
end

-- Neovim's own handler would join all answers into one undo step, and call a stale edit applied.
handlers['workspace/applyEdit'] = function(_, params, context)
  local change = params.edit.documentChanges[1]
  local buffer = current(change.textDocument)
  if not buffer or not vim.bo[buffer].modifiable then
    return { applied = false }
  end
  api.nvim_buf_call(buffer, function() vim.cmd('let &l:undolevels = &l:undolevels') end)
  local client = vim.lsp.get_client_by_id(context.client_id)
  vim.lsp.util.apply_text_edits(change.edits, buffer, client.offset_encoding)
  -- Any notification sends the changes that are held back. Without it, the server would base its
  -- next question on half of the edit.
  M.call(client, 'notify', '$/setTrace', { value = 'off' })
  return { applied = true }
end

local function stop()
  local client = client_id and vim.lsp.get_client_by_id(client_id)
  client_id = nil
  if client then
    M.call(client, 'stop')
  end
  for buffer in pairs(buffers) do
    if api.nvim_buf_is_valid(buffer) then
      set_status(buffer, vim.empty_dict())
    end
  end
end

local function on_exit(code, signal, id)
  if id == client_id and vim.v.exiting == vim.NIL then
    stop()
    -- A clean end means that the user stopped the client.
    if (code ~= 0 or signal ~= 0) and vim.fn['nfsm#Survives']() then
      M.start()
    end
  end
end

--- `:lsp restart` starts a client from our configuration without telling us. The newest one serves.
---@param client table
local function on_init(client)
  if client_id and client.id < client_id then
    M.call(client, 'stop')
  elseif client.id ~= client_id then
    stop()
    client_id = client.id
    vim.schedule(M.start)
  end
end

---@return integer|nil
local function start_client()
  local config = {
    name = 'nfsm',
    cmd = { vim.fn['nfsm#Program'](), 'serve' },
    init_options = vim.fn['nfsm#Settings'](),
    capabilities = vim.tbl_deep_extend('force', vim.lsp.protocol.make_client_capabilities(), {
      workspace = { workspaceEdit = { documentChanges = true } },
      window = { workDoneProgress = true },
      experimental = { multilineMessages = true },
    }),
    -- Neovim 0.7 sends each change twice for a buffer that was attached before. With whole texts,
    -- that does no harm.
    flags = { allow_incremental_sync = false, debounce_text_changes = 20 },
    handlers = handlers,
    on_init = on_init,
    on_exit = vim.schedule_wrap(on_exit),
  }
  if vim.fn.has('nvim-0.11') == 1 then
    return vim.lsp.start(config, { attach = false, reuse_client = function() return false end })
  end
  return vim.lsp.start_client(config)
end

--- Starts the server if need be, and attaches the buffers. Neovim needs them to have names.
---@return table|nil client
function M.start()
  if not client_id and vim.fn['nfsm#CanStart']() then
    client_id = start_client()
  end
  for buffer in pairs(client_id and buffers or {}) do
    if api.nvim_buf_is_loaded(buffer) and api.nvim_buf_get_name(buffer) ~= '' then
      vim.lsp.buf_attach_client(buffer, client_id)
    end
  end
  return client_id and vim.lsp.get_client_by_id(client_id)
end

function M.restart()
  stop()
  M.start()
end

---@param buffer integer
function M.add(buffer)
  buffers[buffer] = api.nvim_buf_get_name(buffer)
  M.start()
end

--- Setting the file type anew removes the buffer and adds it at once. It then stays attached.
---@param buffer integer
function M.remove(buffer)
  buffers[buffer] = nil
  vim.schedule(function()
    if not buffers[buffer] and client_id and vim.lsp.buf_is_attached(buffer, client_id) then
      vim.lsp.buf_detach_client(buffer, client_id)
      set_status(buffer, vim.empty_dict())
    end
  end)
end

-- Neovim does not tell a server that a buffer has a new name.
api.nvim_create_autocmd({ 'BufFilePost', 'BufWritePost' }, {
  group = api.nvim_create_augroup('nfsm', {}),
  callback = function()
    local buffer, name = api.nvim_get_current_buf(), api.nvim_buf_get_name(0)
    if buffers[buffer] and buffers[buffer] ~= name then
      buffers[buffer] = name
      M.restart()
    end
  end,
})

return M
