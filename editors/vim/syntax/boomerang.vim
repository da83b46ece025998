" Colours for Boomerang.
if exists('b:current_syntax')
  finish
endif
let b:current_syntax = 'boomerang'

syntax keyword boomerangControl if return
syntax keyword boomerangKeyword func
syntax keyword boomerangConstant false true
syntax keyword boomerangBuiltin len print puts unwrap
syntax keyword boomerangOperator not
syntax match boomerangOperator /<-\|@/
syntax match boomerangNumber /\v<\d+(\.\d+)?>|\.\d+>/

syntax region boomerangString start=/"/ end=/"/ contains=boomerangInterpolation
syntax region boomerangInterpolation matchgroup=Special start=/{\ze[^{}"]\+}/ end=/}/ contained keepend contains=TOP
syntax match boomerangComment +#.*+ contains=@Spell
syntax region boomerangComment start=+##+ end=+##+ contains=@Spell
syntax sync fromstart

highlight default link boomerangControl Statement
highlight default link boomerangKeyword Keyword
highlight default link boomerangConstant Constant
highlight default link boomerangBuiltin Function
highlight default link boomerangOperator Operator
highlight default link boomerangNumber Number
highlight default link boomerangString String
highlight default link boomerangComment Comment
