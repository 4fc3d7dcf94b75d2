-- Resolves the open model as a user would, through Neovim's own LSP client, and saves it.
-- $NFSM is the program. $TRUTH is the true machine as JSON, which stands in for the expert.
local truth = vim.json.decode(os.getenv('TRUTH'))
local MOST_QUESTIONS = 20
local latest -- The last nfsm/status.

local function await(what, condition)
  assert(vim.wait(60000, condition, 5), 'timed out waiting for ' .. what)
end

local function is_true(answer)
  local state = truth.initial
  for input, output in answer:gmatch('(%S+)/(%S+)') do
    local taken = vim.tbl_filter(function(transition)
      return transition.source == state and transition.input == input
    end, truth.transitions)[1]
    if taken.output ~= output then
      return false
    end
    state = taken.target
  end
  return true
end

-- Before Neovim 0.10, an item of the menu is a list of a client's id and one of its actions.
local function pick_true_answer(items, _, choose)
  for _, item in ipairs(items) do
    local action = item.action or item[2]
    local edit = action.edit
    if action.kind == 'quickfix.nfsm.answer' and
        is_true((edit.changes and vim.tbl_values(edit.changes)[1] or
                 edit.documentChanges[1].edits)[1].newText) then
      return choose(item)
    end
  end
  error('no action gives the true response')
end

local function answer_one_question()
  local doubt = vim.tbl_filter(function(diagnostic)
    return (diagnostic.code or diagnostic.user_data.lsp.code) == 'uncertain'
  end, vim.diagnostic.get(0))[1]
  vim.api.nvim_win_set_cursor(0, { doubt.lnum + 1, doubt.col })
  local tick = vim.b.changedtick
  vim.lsp.buf.code_action()
  -- One edit can make two versions, and the server may report on both.
  await('the status after an answer', function()
    return vim.b.changedtick > tick and
      latest.version == vim.lsp.util.buf_versions[vim.api.nvim_get_current_buf()]
  end)
end

local function main()
  vim.ui.select = pick_true_answer
  local client = (vim.lsp.start or vim.lsp.start_client)({
    cmd = { os.getenv('NFSM'), 'serve' },
    handlers = { ['nfsm/status'] = function(_, status) latest = status end },
  })
  vim.lsp.buf_attach_client(0, client)
  await('the first status', function() return latest ~= nil end)
  for _ = 1, MOST_QUESTIONS do
    if latest.status == 'open' then
      answer_one_question()
    end
  end
  assert(latest.status == 'resolved', latest.status)
  vim.cmd('write')
  vim.lsp.stop_client(client)
  await('the server to exit', function() return vim.lsp.get_client_by_id(client) == nil end)
end

local succeeded, problem = pcall(main)
if not succeeded then
  io.stderr:write(problem, '\n')
end
vim.cmd(succeeded and 'quitall' or 'cquit')
