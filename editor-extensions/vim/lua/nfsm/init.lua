-- Neovim's client: what the commands do. Most are Neovim's own LSP functions.
local api = vim.api
local server = require('nfsm.server')
local M = { restart = server.restart }

local WAIT_MS = 10000

function M.attach()
  vim.bo.omnifunc = 'v:lua.vim.lsp.omnifunc'
  server.add(api.nvim_get_current_buf())
end

function M.detach()
  server.remove(api.nvim_get_current_buf())
end

--- Makes a command that runs once the server is ready for the current buffer.
---@param action fun(argument: any, client: table)
---@return fun(argument: any)
local function command(action)
  return function(argument)
    if api.nvim_buf_get_name(0) == '' then
      return vim.fn['nfsm#Say']('Neovim needs a name for this buffer: use :file NAME', true)
    end
    local client = server.start()
    if client and vim.wait(WAIT_MS, function() return client.initialized end, 5) then
      action(argument, client)
    end
  end
end

-- About a line from 1, or with 0 about the whole model.
M.ask = command(function(line, client)
  local arguments = { vim.uri_from_bufnr(0), line > 0 and { line = line - 1 } or nil }
  local params = { command = 'nfsm.ask', arguments = arguments }
  server.call(client, 'request', 'workspace/executeCommand', params, nil, 0)
end)

M.format = command(function()
  if vim.lsp.buf.format then
    vim.lsp.buf.format({ name = 'nfsm', timeout_ms = WAIT_MS })
  else
    vim.lsp.buf.formatting_sync(nil, WAIT_MS)
  end
end)

M.report = command(function(format, client)
  local function show(problem, report)
    if problem then
      return vim.fn['nfsm#Say'](problem.message, true)
    end
    vim.fn['nfsm#ShowReport'](format, report.text)
  end
  local params = { uri = vim.uri_from_bufnr(0), format = format }
  server.call(client, 'request', 'nfsm/report', params, show, 0)
end)

M.action = command(function() vim.lsp.buf.code_action() end)
M.definition = command(function() vim.lsp.buf.definition() end)
M.diagnostics = command(function() vim.diagnostic.setloclist() end)
M.hover = command(function() vim.lsp.buf.hover() end)
M.rename = command(function(name) vim.lsp.buf.rename(name ~= '' and name or nil) end)

return M
