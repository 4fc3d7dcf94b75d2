" What Vim, Neovim and ALE share: the settings, the status line, and the choice of client.

function! nfsm#Program() abort
  return substitute(get(g:, 'nfsm_program', 'nfsm'), '^\~\ze/', '\=$HOME', '')
endfunction

" The server checks the values, and has the defaults.
function! nfsm#Settings() abort
  let l:settings = {}
  for [l:key, l:name] in items({'strategy': 'strategy', 'maxOptions': 'max_options', 'budget': 'budget'})
    if has_key(g:, 'nfsm_' . l:name)
      let l:settings[l:key] = g:['nfsm_' . l:name]
    endif
  endfor
  if exists('g:nfsm_confirm')
    let l:settings.confirm = empty(g:nfsm_confirm) ? v:false : v:true
  endif
  return l:settings
endfunction

function! s:Echo(text, warning, timer) abort
  redraw
  execute 'echohl' a:warning ? 'WarningMsg' : 'None'
  echomsg 'nfsm: ' . a:text
  echohl None
endfunction

" Waits until the editor is idle, or opening a file would wipe the message out.
function! nfsm#Say(text, warning) abort
  call timer_start(0, function('s:Echo', [a:text, a:warning]))
endfunction

let s:awaited = -1

" Takes the params of $/progress. What can be cancelled is what the user is waiting for. The rest
" is the analysis after each edit, of which a message would only distract.
function! nfsm#Progress(params) abort
  if get(a:params.value, 'cancellable', v:false)
    let s:awaited = a:params.token
    call nfsm#Say(a:params.value.title . '...', 0)
  elseif a:params.value.kind ==# 'end' && a:params.token == s:awaited
    echo ''
  endif
endfunction

" Says what to do if the server cannot start.
function! nfsm#CanStart() abort
  if !executable(nfsm#Program())
    call nfsm#Say(printf('cannot find "%s". See :help nfsm-install', nfsm#Program()), 1)
  elseif &encoding !=# 'utf-8'
    call nfsm#Say('put "set encoding=utf-8" in your vimrc', 1)
  else
    return v:true
  endif
  return v:false
endfunction

let s:crashes = []

" Notes that the server has died, and tells whether to start it again.
function! nfsm#Survives() abort
  let s:crashes = filter(s:crashes, 'v:val > localtime() - 180') + [localtime()]
  if len(s:crashes) <= 3
    call nfsm#Say('the server stopped, and is starting again', 1)
    return v:true
  endif
  call nfsm#Say('the server keeps stopping. :NfsmRestart tries again', 1)
  return v:false
endfunction

function! nfsm#Status() abort
  let l:latest = get(b:, 'nfsm_status', {})
  if empty(l:latest) || l:latest.status ==# 'invalid'
    return get(l:latest, 'status', '')
  endif
  let l:noun = l:latest.count.value ==# '1' ? 'candidate' : 'candidates'
  let l:confirmed = get(l:latest, 'confirmed') is v:true ? ', confirmed' : ''
  return printf('%s %s, %s%s', l:latest.count.text, l:noun, l:latest.status, l:confirmed)
endfunction

function! nfsm#ReportFormats(...) abort
  return "markdown\nhtml\njson"
endfunction

" Opens a report in a new window, as a buffer that `:write NAME` can keep.
function! nfsm#ShowReport(format, text) abort
  new
  setlocal buftype=nofile bufhidden=wipe noswapfile nomodeline
  call setline(1, split(a:text, "\n"))
  let &l:filetype = a:format
endfunction

" Takes the params of nfsm/status, or {} while nothing is known.
function! nfsm#SetStatus(buffer, status) abort
  call setbufvar(a:buffer, 'nfsm_status', a:status)
  redrawstatus!
  if exists('#User#NfsmStatus')
    doautocmd <nomodeline> User NfsmStatus
  endif
endfunction

function! nfsm#HasClient() abort
  return has('nvim-0.7') || has('patch-9.0.1378') && has('job') && has('textprop') && has('popupwin')
endfunction

" The linters that the user has chosen for a buffer: a list of names, or 'all'.
function! nfsm#AleLinters(buffer) abort
  let l:chosen = getbufvar(a:buffer, 'ale_linters', get(g:, 'ale_linters', {}))
  return type(l:chosen) == v:t_dict ? get(l:chosen, 'nfsm', []) : l:chosen
endfunction

" Only one of ALE and our client serves a buffer. ALE cannot hold an interview, so it must be chosen.
function! nfsm#UsesAle(...) abort
  let l:chosen = nfsm#AleLinters(get(a:, 1, '%'))
  let l:named = type(l:chosen) == v:t_list && index(l:chosen, 'nfsm') >= 0
  return exists('g:loaded_ale') && (l:named || !nfsm#HasClient())
endfunction

" Calls a function of autoload/nfsm/client.vim, or its twin in lua/nfsm/init.lua.
function! nfsm#Run(name, ...) abort
  if a:name ==# 'Restart'
    let s:crashes = []
  endif
  if a:name !=# 'Detach' && nfsm#UsesAle()
    call nfsm#Say('ALE serves this buffer. See :help nfsm-ale', 1)
  elseif !nfsm#HasClient()
    call nfsm#Say('this needs Vim 9.0.1378 or Neovim 0.7. See :help nfsm-ale', 1)
  elseif has('nvim')
    call luaeval('require("nfsm")[_A[1]](_A[2])', [tolower(a:name)] + a:000)
  else
    call call('nfsm#client#' . a:name, a:000)
  endif
endfunction
