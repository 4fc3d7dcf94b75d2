" Options and commands for a .nfsm buffer. Vim and Neovim each have their own client behind them.
if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

setlocal comments=:# commentstring=#\ %s formatoptions-=t iskeyword+=.,+
let b:undo_ftplugin = 'setlocal comments< commentstring< formatoptions< iskeyword< omnifunc<'

command! -buffer -bar -range NfsmAsk call nfsm#Run('Ask', <range> ? <line1> : 0)
command! -buffer -bar NfsmAction call nfsm#Run('Action')
command! -buffer -bar NfsmDefinition call nfsm#Run('Definition')
command! -buffer -bar NfsmDiagnostics call nfsm#Run('Diagnostics')
command! -buffer -bar NfsmFormat call nfsm#Run('Format')
command! -buffer -bar NfsmHover call nfsm#Run('Hover')
command! -buffer -nargs=? NfsmRename call nfsm#Run('Rename', <q-args>)
command! -buffer -bar -nargs=? -complete=custom,nfsm#ReportFormats NfsmReport call nfsm#Run('Report', empty(<q-args>) ? 'markdown' : <q-args>)
command! -buffer -bar NfsmRestart call nfsm#Run('Restart')
for s:name in ['Ask', 'Action', 'Definition', 'Diagnostics', 'Format', 'Hover', 'Rename', 'Report', 'Restart']
  let b:undo_ftplugin .= ' | execute "delcommand Nfsm' . s:name . '"'
endfor

if nfsm#UsesAle()
  " ALE always tells the server of a final newline. Were there none, it would then join an added
  " line to the last one.
  setlocal endofline
elseif nfsm#HasClient()
  call nfsm#Run('Attach')
  let b:undo_ftplugin .= ' | call nfsm#Run("Detach")'
  " Even with no linter to run, ALE would empty the location list.
  if empty(nfsm#AleLinters('%')) && !exists('b:ale_enabled')
    let b:ale_enabled = 0
    let b:undo_ftplugin .= ' | unlet! b:ale_enabled'
  endif
endif
