; For Helix and Neovim alike. Where two patterns match, the later one wins.

(name) @variable
(comment) @comment
(string) @string
(number) @constant.numeric
(boolean) @constant.builtin

["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["," ";" ":" "."] @punctuation.delimiter

[":=" ".."] @operator
(_ operator: _ @operator)

["solve" "assert" "minimize" "maximize" "where" "def" "var" "const" "use" "std" "queues" "import"] @keyword
["let" "in" "if" "then" "else"] @keyword
["and" "or" "not" "xor" "div" "mod"] @keyword.operator
(_ quantifier: _ @keyword)

(_ label: (name) @label)
(_ sort: (name) @type)
(constants (name) @constant)
(application name: (name) @function)
(definition name: (name) @function)
(definition index: (name) @variable.parameter)
(definition (binders (binder name: (name) @variable.parameter)))

((application name: (name) @function.builtin)
  (#any-of? @function.builtin "num" "int" "nat" "arbre" "tree" "queue" "finite" "distinct"))
