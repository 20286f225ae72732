if exists('b:current_syntax')
  finish
endif

syntax keyword mraItem const pool agent goal
syntax keyword mraItem strategy expect nextgroup=mraWord skipwhite
syntax keyword mraWord contained timed uniform feasible infeasible cost
syntax keyword mraClause size price serial on needs hold from by every after any of in
syntax match mraFunction /\<\(len\|min\|max\)\ze\s*(/
syntax match mraNumber /\<\d[0-9_]*/
syntax match mraComment /\(\/\/\|#\).*/ contains=@Spell
syntax match mraDocumentation /\/\/\/.*/ contains=@Spell
syntax region mraComment start=/\/\*/ end=/\*\// contains=@Spell

highlight default link mraItem Structure
highlight default link mraWord Constant
highlight default link mraClause Keyword
highlight default link mraFunction Function
highlight default link mraNumber Number
highlight default link mraComment Comment
highlight default link mraDocumentation SpecialComment

let b:current_syntax = 'mra'
