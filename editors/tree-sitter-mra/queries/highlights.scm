; No two patterns capture the same node, because editors disagree on which would win.

["const" "pool" "agent" "goal" "strategy" "expect"] @keyword
["size" "price" "serial" "on" "needs" "hold" "from" "by" "every" "after" "any" "of" "in"] @keyword
["timed" "uniform" "feasible" "infeasible" "cost"] @constant.builtin
["=" ".." "..=" "+" "-" "*" "/" "%" "==" "<=" ">=" "<" ">"] @operator
["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["," ";"] @punctuation.delimiter

(constant_item name: (name) @constant)
(declarator name: (name) @type)
(binding name: (name) @variable.parameter)
(call function: (name) @function.builtin)
(integer) @constant.numeric
(comment) @comment
