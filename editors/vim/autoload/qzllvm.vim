" What the four languages share. g:qzllvm_path names the executable, and g:qzllvm_lsp = 0 keeps Neovim from starting it.

function! s:executable() abort
  return get(g:, 'qzllvm_path', 'qzllvm')
endfunction

function! qzllvm#set_up(language, comment) abort
  if exists('b:did_ftplugin')
    return
  endif
  let b:did_ftplugin = 1
  let b:undo_ftplugin = 'setlocal expandtab< shiftwidth< softtabstop< comments< commentstring< formatoptions<'
        \ . ' makeprg< errorformat< | delcommand QzllvmFormat'
  setlocal expandtab shiftwidth=4 softtabstop=4 formatoptions-=t formatoptions+=croql
  let &l:comments = ':' . a:comment
  let &l:commentstring = a:comment . ' %s'
  let &l:makeprg = shellescape(s:executable()) . ' check -x ' . a:language . ' %:S'
  setlocal errorformat=%f:%l:%c:\ %m,%-G%.%#
  command! -buffer -bar QzllvmFormat call qzllvm#format()
  if has('nvim-0.7') && get(g:, 'qzllvm_lsp', 1) && executable(s:executable())
    call luaeval('require("qzllvm").attach(_A)', s:executable())
  endif
endfunction

" Unlike a plain filter, it leaves the text alone if that has a syntax error.
function! qzllvm#format() abort
  let lines = systemlist(shellescape(s:executable()) . ' fmt -x ' . &filetype . ' -', getline(1, '$') + [''])
  if v:shell_error
    echohl ErrorMsg | echomsg get(lines, 0, '') | echohl None
  elseif lines !=# getline(1, '$')
    let view = winsaveview()
    call setline(1, lines)
    silent call deletebufline('%', len(lines) + 1, '$')
    call winrestview(view)
  endif
endfunction

function! qzllvm#set_up_indent() abort
  if exists('b:did_indent')
    return
  endif
  let b:did_indent = 1
  let b:undo_indent = 'setlocal autoindent< indentexpr< indentkeys<'
  setlocal autoindent indentexpr=qzllvm#indent(v:lnum) indentkeys=0},0),0],0=end,!^F,o,O
endfunction

" A line without its strings and its comment.
function! s:code(number) abort
  let line = substitute(getline(a:number), '\v"([^"\\]|\\.)*"', '""', 'g')
  return substitute(line, '\V' . split(&commentstring)[0] . '\.\*', '', '')
endfunction

function! qzllvm#indent(number) abort
  let above = prevnonblank(a:number - 1)
  if !above
    return 0
  endif
  let has_words = &filetype ==# 'quoi'
  let opens = s:code(above) =~# '\v([[({]' . (has_words ? '|<block' : '') . ')\s*$'
  let closes = s:code(a:number) =~# '\v^\s*([])}]' . (has_words ? '|end>' : '') . ')'
  return max([0, indent(above) + (opens - closes) * shiftwidth()])
endfunction
