" Colours for Quetzal.
if exists('b:current_syntax')
  finish
endif
let b:current_syntax = 'quetzal'

syntax keyword quetzalControl break continue else for if import in return while
syntax keyword quetzalKeyword export extern let proc struct var
" These are keywords only in their place.
syntax match quetzalControl /\v\.@1<!<(as|by|catch|match)>\ze\s+(-\s|!\=|in>)@!(\k|[(["!~.-])/
syntax match quetzalKeyword /\v(^\s*|<private\s+)@20<=(edition|enum|private|test)\ze\s+(\k|")/
syntax keyword quetzalType bool bytes float int string c_float c_i16 c_i8 c_int c_ptr c_u16 c_u8 c_uint
syntax match quetzalType /\v<\u\k*\l\k*/
syntax keyword quetzalConstant false nil true
syntax match quetzalNumber /\v<(0[xX][0-9a-fA-F_]+|\d[0-9_]*(\.\d[0-9_]*)?([eE][-+]?\d[0-9_]*)?)>/

syntax region quetzalString start=/"/ end=/"\|$/ contains=quetzalEscape,quetzalInterpolation
syntax match quetzalEscape /\v\\([ntrabfv\\"]|x\x{2}|\o{3}|u\x{4}|U\x{8})/ contained
syntax region quetzalInterpolation matchgroup=Special start=/\\(/ end=/)\|$/ contained contains=@quetzalCode
syntax region quetzalGroup start=/(/ end=/)\|$/ contained contains=@quetzalCode
syntax cluster quetzalCode contains=quetzalControl,quetzalKeyword,quetzalType,quetzalConstant,quetzalNumber
syntax cluster quetzalCode add=quetzalString,quetzalComment,quetzalGroup
syntax match quetzalComment +//.*+ contains=@Spell
syntax region quetzalComment start=+/\*+ end=+\*/+ contains=@Spell
syntax match quetzalComment /\%^#!.*/
syntax sync fromstart

highlight default link quetzalControl Statement
highlight default link quetzalKeyword Keyword
highlight default link quetzalType Type
highlight default link quetzalConstant Constant
highlight default link quetzalNumber Number
highlight default link quetzalString String
highlight default link quetzalEscape SpecialChar
highlight default link quetzalComment Comment
