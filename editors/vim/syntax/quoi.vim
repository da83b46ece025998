" Colours for Quoi.
if exists('b:current_syntax')
  finish
endif
let b:current_syntax = 'quoi'

syntax keyword quoiControl block break continue else elseif end if loop return
syntax keyword quoiKeyword datatype fun
syntax keyword quoiType bool int list string
syntax match quoiType /\v<\u\k*\l\k*/
syntax keyword quoiConstant false true
syntax keyword quoiBuiltin print printf
syntax match quoiOperator /@\l\+/
syntax match quoiNumber /\<\d\+\>/

syntax region quoiString start=/"/ end=/"\|$/ contains=quoiEscape
syntax match quoiEscape /\\./ contained
syntax match quoiComment +;.*+ contains=@Spell
syntax match quoiComment /\%^#!.*/

highlight default link quoiControl Statement
highlight default link quoiKeyword Keyword
highlight default link quoiType Type
highlight default link quoiConstant Constant
highlight default link quoiBuiltin Function
highlight default link quoiOperator Operator
highlight default link quoiNumber Number
highlight default link quoiString String
highlight default link quoiEscape SpecialChar
highlight default link quoiComment Comment
