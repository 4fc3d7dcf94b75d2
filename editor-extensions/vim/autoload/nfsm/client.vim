vim9script
# Vim's client: what the commands do, and what becomes of the server's messages.

import autoload './diagnostics.vim'
import autoload './document.vim'
import autoload './menu.vim'
import autoload './server.vim'

def OnMessage(message: dict<any>)
  const params = message.params
  if message.method == 'window/showMessage'
    nfsm#Say(params.message, params.type <= 2)
  elseif message.method == 'window/showMessageRequest'
    menu.Open(params.message, Titles(params.actions), (index) => {
      server.Respond(message.id, index < 0 ? null : params.actions[index])
    })
  elseif message.method == 'window/workDoneProgress/create'
    server.Respond(message.id, null)
  elseif message.method == '$/progress'
    nfsm#Progress(params)
  elseif message.method == 'workspace/applyEdit'
    server.Respond(message.id, {applied: document.ApplyWorkspaceEdit(params.edit)})
  elseif message.method == 'textDocument/publishDiagnostics' && document.Current(params) > 0
    diagnostics.Show(document.Current(params), params.diagnostics)
  elseif message.method == 'nfsm/status' && document.Current(params) > 0
    nfsm#SetStatus(document.Current(params), params)
  endif
enddef

def Titles(actions: list<any>): list<string>
  return mapnew(actions, (_, action): string => action.title)
enddef

def Clear(buffer: number)
  diagnostics.Show(buffer, [])
  nfsm#SetStatus(buffer, {})
enddef

def Stop()
  server.Stop()
  menu.Close()
  for buffer in document.Buffers()
    Clear(buffer)
  endfor
enddef

def OnCrash()
  Stop()
  if nfsm#Survives()
    Start()
  endif
enddef

def Start(): bool
  if !server.IsRunning() && nfsm#CanStart()
    server.Start(OnMessage, OnCrash)
    for buffer in document.Buffers()
      document.Open(buffer)
    endfor
  endif
  return server.IsRunning()
enddef

export def Restart()
  Stop()
  Start()
enddef

export def Attach()
  setlocal omnifunc=nfsm#client#Complete
  document.Open(bufnr())
  Start()
enddef

def Forget(buffer: number)
  if document.IsOpen(buffer) && v:exiting == null
    document.Close(buffer)
    Clear(buffer)
  endif
enddef

export def Detach()
  Forget(bufnr())
enddef

def OnShown()
  if document.IsOpen(bufnr())
    diagnostics.FillList(win_getid())
  endif
enddef

# Not local to the buffer, since Vim drops those when an unnamed buffer is first written.
augroup nfsm
  autocmd!
  autocmd BufUnload * Forget(str2nr(expand('<abuf>')))
  autocmd BufReadPost,TextChanged * document.SyncSoon(bufnr())
  autocmd BufWinEnter * OnShown()
augroup END

# The params that name the current text and the cursor.
def Here(): dict<any>
  return {
    textDocument: {uri: document.Uri(bufnr()), version: document.Sync(bufnr())},
    position: {line: line('.') - 1, character: col('.') - 1},
  }
enddef

# Asks about the cursor. If the result is empty, the user is told `nothing`.
def Query(method: string, more: dict<any>, nothing: string, OnResult: func(any))
  if !Start()
    return
  endif
  const here = Here()
  const window = win_getid()
  server.Request('textDocument/' .. method, extendnew(here, more), (result) => {
    if empty(result)
      nfsm#Say(nothing, false)
    elseif win_getid() == window && document.Current(here.textDocument) == bufnr()
      OnResult(result)
    endif
  })
enddef

def Execute(command: dict<any>)
  server.Request('workspace/executeCommand', command, (_) => {
  })
enddef

# About a line from 1, or with 0 about the whole model.
export def Ask(line: number)
  if Start()
    final arguments: list<any> = [Here().textDocument.uri]
    if line > 0
      add(arguments, {line: line - 1})
    endif
    Execute({command: 'nfsm.ask', arguments: arguments})
  endif
enddef

def Perform(action: dict<any>)
  if has_key(action, 'edit')
    document.ApplyWorkspaceEdit(action.edit)
  else
    Execute(action.command)
  endif
enddef

export def Action()
  const position = Here().position
  const params = {range: {start: position, end: position}, context: {diagnostics: []}}
  Query('codeAction', params, 'no action on this line', (actions) => {
    menu.Open('Actions on this line', Titles(actions), (index) => {
      if index >= 0
        Perform(actions[index])
      endif
    })
  })
enddef

export def Definition()
  Query('definition', {}, 'no name under the cursor', (found) => {
    const start = (type(found) == v:t_list ? found[0] : found).range.start
    normal! m'
    cursor(start.line + 1, start.character + 1)
    normal! zv
  })
enddef

export def Diagnostics()
  diagnostics.FillList(win_getid(), true)
  lopen
enddef

# Waits, so that it can run just before the file is written.
export def Format()
  if Start()
    const identifier = Here().textDocument
    const params = {textDocument: identifier, options: {tabSize: 2, insertSpaces: true}}
    server.Await('textDocument/formatting', params, (edits) => {
      if !empty(edits)
        document.Apply(identifier, edits)
      endif
    })
  endif
enddef

# Gives the line's diagnostics too, as their virtual text may be cut off.
export def Hover()
  if Start()
    server.Await('textDocument/hover', Here(), (hover) => {
      const notes = diagnostics.OnLine(bufnr(), line('.'))
      const paragraphs = empty(hover) ? notes : [trim(hover.contents.value)] + notes
      if empty(paragraphs)
        nfsm#Say('nothing to show here', false)
      else
        const options = {padding: [0, 1, 0, 1], maxwidth: &columns - 4, moved: 'any'}
        setwinvar(popup_atcursor(split(join(paragraphs, "\n\n"), "\n"), options), '&linebreak', 1)
      endif
    })
  endif
enddef

export def Rename(given: string)
  const name = given != '' ? given : input('New name: ')
  if name != ''
    Query('rename', {newName: name}, 'nothing to rename here', (edit) => {
      document.ApplyWorkspaceEdit(edit)
    })
  endif
enddef

export def Report(format: string)
  if Start()
    server.Request('nfsm/report', {uri: Here().textDocument.uri, format: format}, (report) => {
      nfsm#ShowReport(format, report.text)
    })
  endif
enddef

var offers: list<any>

# See :help complete-functions. Only the first call sees the line as it was typed.
export def Complete(find_start: number, typed: string): any
  if find_start == 0
    return copy(offers)
      ->filter((_, offer) => stridx(tolower(offer.filterText), tolower(typed)) == 0)
      ->mapnew((_, offer) => ({word: offer.textEdit.newText, abbr: offer.label, menu: offer.detail}))
  endif
  offers = []
  if Start()
    server.Await('textDocument/completion', Here(), (completion) => {
      offers = completion.items
    })
  endif
  return empty(offers) ? -3 : offers[0].textEdit.range.start.character
enddef
