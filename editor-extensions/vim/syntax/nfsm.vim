" Colours for .nfsm files, in Vim and Neovim. Errors are left to the server.
if exists('b:current_syntax')
  finish
endif

" A statement is a region that gives its kind to the names in it. It runs to the end of its line,
" or on into the next indented line after a comma.
let s:quoted = '"\%([^"\\]\|\\.\)*"'
let s:end = ' skip=/' . s:quoted . '\|,\s*\%(#.*\)\=\n\s/ end=/$/ keepend '
let s:marks = 'contains=nfsmQuoted,nfsmComment,nfsmSeparator,nfsmAny,nfsmTarget,nfsmBrackets'

function! s:Statement(group, keywords, parts) abort
  let l:start = ' matchgroup=nfsmKeyword start=/\c^\s*\%(' . a:keywords . '\)\ze\%([[:space:]"#[]\|$\)/'
  execute 'syntax region' a:group l:start 'matchgroup=NONE' s:end s:marks . a:parts
endfunction

execute 'syntax region nfsmState start=/^\s*[^#[:space:]]/' s:end s:marks . ',nfsmArrow,nfsmLabel'
call s:Statement('nfsmStates', 'states\|initial\|group', '')
call s:Statement('nfsmInputs', 'inputs\|test\|skip', '')
call s:Statement('nfsmOutputs', 'outputs', '')
call s:Statement('nfsmSteps', 'expect\|reject\|assume', ',nfsmResponse')
call s:Statement('nfsmOtherwise', 'otherwise\|observe', '')
call s:Statement('nfsmWords', 'doubt\|option\|var', ',@nfsmExpression')
" No word is reserved: a line with an arrow is a transition. The later definition wins.
execute 'syntax region nfsmState start=/^\%(\%(' . s:quoted . '\|[^"#]\)\{-}->\)\@=./' s:end s:marks . ',nfsmArrow,nfsmLabel'

execute 'syntax region nfsmLabel contained matchgroup=nfsmSeparator start=/:/' s:end s:marks . ',nfsmOutput'
execute 'syntax region nfsmOutput contained matchgroup=nfsmSeparator start=+/+' s:end s:marks
execute 'syntax match nfsmResponse contained +/\s*\%(' . s:quoted . '\|[^[:space:],#(]*\)\%(([^)#]*)\)\=+' s:marks

" Guards, values and assignments. Only in these is `+` an operator, or `3` a number.
for [s:opening, s:closing] in [['(', ')'], ['\[', '\]'], ['{', '}']]
  execute 'syntax region nfsmBrackets contained matchgroup=nfsmBracket start=/' . s:opening . '/ end=/' . s:closing . '/ contains=nfsmQuoted,nfsmComment,nfsmBrackets,@nfsmExpression'
endfor
function! s:Word(group, words) abort
  let l:letter = '\%(\w\|[^\x00-\x7f]\)'
  execute 'syntax match' a:group 'contained /\c\%(' . l:letter . '\|[^.]\.\)\@4<!\%(' . a:words . '\)\%(' . l:letter . '\|\.[^.]\)\@!/'
endfunction
call s:Word('nfsmLogic', 'else\|and\|or\|not\|bool')
call s:Word('nfsmTruth', 'yes\|no\|true\|false')
call s:Word('nfsmNumber', '\d\+')
syntax match nfsmOperator contained /\.\.\|[-+*=!<>&|:;,]/
syntax cluster nfsmExpression contains=nfsmLogic,nfsmTruth,nfsmNumber,nfsmOperator

execute 'syntax match nfsmQuoted contained transparent contains=NONE /' . s:quoted . '/'
syntax match nfsmSeparator contained /[,|=]/
syntax match nfsmArrow contained /--\=>/
syntax match nfsmAny contained /[?*]/
syntax match nfsmTarget contained /\c[[:alnum:]_"]\@1<!(\s*\%(stay\|never\)\s*)/
syntax match nfsmComment /#.*/ contains=@Spell
syntax sync minlines=50

highlight default link nfsmState Type
highlight default link nfsmInput Function
highlight default link nfsmOutput Constant
highlight default link nfsmKeyword Keyword
highlight default link nfsmArrow Operator
highlight default link nfsmSeparator Operator
highlight default link nfsmAny Special
highlight default link nfsmComment Comment
highlight default link nfsmWord PreProc
highlight default link nfsmNumber Number
highlight default link nfsmTruth Boolean
highlight default link nfsmBracket Delimiter
highlight default link nfsmOperator Operator
highlight default link nfsmLogic nfsmKeyword
highlight default link nfsmTarget nfsmAny
highlight default link nfsmWords nfsmWord
highlight default link nfsmBrackets nfsmWord
highlight default link nfsmStates nfsmState
highlight default link nfsmInputs nfsmInput
highlight default link nfsmLabel nfsmInput
highlight default link nfsmSteps nfsmInput
highlight default link nfsmOutputs nfsmOutput
highlight default link nfsmResponse nfsmOutput
highlight default link nfsmOtherwise nfsmKeyword

let b:current_syntax = 'nfsm'
