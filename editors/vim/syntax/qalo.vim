" Colours for Qalo.
if exists('b:current_syntax')
  finish
endif
let b:current_syntax = 'qalo'

syntax keyword qaloControl else if return
syntax keyword qaloKeyword fn let
syntax keyword qaloConstant false true
syntax keyword qaloBuiltin append len print println puts rest
syntax match qaloNumber /\<\d\+\>/

syntax region qaloString start=/"/ end=/"/
syntax match qaloComment +//.*+ contains=@Spell
syntax match qaloComment /\%^#!.*/
syntax sync fromstart

highlight default link qaloControl Statement
highlight default link qaloKeyword Keyword
highlight default link qaloConstant Constant
highlight default link qaloBuiltin Function
highlight default link qaloNumber Number
highlight default link qaloString String
highlight default link qaloComment Comment
