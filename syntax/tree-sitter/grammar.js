// The Tree-sitter grammar of .fo files. It reads every sound item as ../fo.ebnf does, and leaves errors to the server.

/** From the loosest to the tightest. */
const LEVEL = { open: 1, iff: 2, implies: 3, or: 4, and: 5, not: 6, compare: 7, range: 8, sum: 9, product: 10, sign: 11, power: 12 };

const QUANTIFIERS = ["forall", "∀", "exists", "∃", "exists!", "∃!", "exists?", "∃?"];

const operator = (spellings) => field("operator", spellings.length > 1 ? choice(...spellings) : spellings[0]);
const separated = (rule) => seq(rule, repeat(seq(",", rule)));
const list = (rule) => seq(separated(rule), optional(","));

/**
 * The forms that end in an expression. Directly in the value of a `let`, `in` ends the value, so each
 * form has a second rule for that place. `inner` and `quantified` give its rules, and `member` its spellings of `in`.
 */
function openForms(inner, quantified, member) {
  const infix = (grouping, level, operators) => ($) =>
    grouping(level, seq(inner($), operator(operators), inner($)));
  const prefix = (level, operators) => ($) => prec.right(level, seq(operator(operators), inner($)));
  return {
    quantified: ($) =>
      prec.right(LEVEL.open, seq($._prefix, choice(seq(".", inner($)), quantified($)))),
    abbreviation: ($) => prec.right(LEVEL.open, seq("let", field("name", $.name), ":=", $._value, "in", inner($))),
    conditional: ($) => seq("if", $._expression, "then", $._expression, prec.right(LEVEL.open, seq("else", inner($)))),
    equivalence: infix(prec.left, LEVEL.iff, ["<->", "↔", "<=>", "⇔", "xor", "⊕"]),
    implication: infix(prec.right, LEVEL.implies, ["->", "→", "=>", "⇒"]),
    disjunction: infix(prec.left, LEVEL.or, ["|", "∨", "||", "\\/", "or"]),
    conjunction: infix(prec.left, LEVEL.and, ["&", "∧", "&&", "/\\", "and"]),
    negation: prefix(LEVEL.not, ["~", "¬", "!", "not"]),
    comparison: infix(prec.left, LEVEL.compare, ["=", "!=", "≠", "<", "<=", "≤", ">", ">=", "≥"]),
    membership: ($) =>
      prec.left(LEVEL.compare, seq(inner($), operator(member), field("sort", inner($)))),
    range: infix(prec.left, LEVEL.range, [".."]),
    sum: infix(prec.left, LEVEL.sum, ["+", "-", "−"]),
    product: infix(prec.left, LEVEL.product, ["*", "×", "·", "/", "div", "mod"]),
    negative: prefix(LEVEL.sign, ["-", "−"]),
    power: infix(prec.right, LEVEL.power, ["^"]),
  };
}

const forms = openForms(($) => $._expression, ($) => $.quantified, ["in", "∈"]);
const valueForms = openForms(($) => $._value, ($) => alias($.quantified_value, $.quantified), ["∈"]);

module.exports = grammar({
  name: "fo",

  extras: ($) => [/[\s\p{White_Space}\uFEFF\u200B]/, $.comment],

  // A keyword is one only where the grammar allows it, so `var` and `mod` are also names.
  word: ($) => $.name,

  // Only what follows tells `if (p) then …` from `if(p) = …`.
  conflicts: ($) => [
    [$._name, $.conditional],
    [$._name, $.conditional_value],
  ],

  rules: {
    file: ($) => repeat(seq(choice($.query, $.optimum, $.definition, $.variables, $.constants, $.use, $.import), ";")),

    query: ($) => seq(choice("solve", "assert"), optional($._label), choice($._expression, $.sequent)),
    optimum: ($) => seq(choice("minimize", "maximize"), optional($._label), $._expression, "where", $._expression),
    _label: ($) => seq(field("label", $._name), ":"),
    sequent: ($) => seq(optional(separated($._expression)), operator(["|=", "⊢", "⊨"]), $._expression),
    definition: ($) =>
      seq(
        "def",
        field("name", $.name),
        optional(seq("[", field("index", choice($.name, $.number)), "]")),
        optional(seq("(", optional($.binders), ")")),
        ":=",
        $._expression,
      ),
    variables: ($) => seq("var", $.binders),
    constants: ($) => seq("const", $.name, repeat(seq(optional(","), $.name))),
    use: () => seq("use", choice("std", "queues")),
    import: ($) => seq("import", $.string),

    _prefix: ($) => seq(field("quantifier", choice(...QUANTIFIERS)), $.binders),
    binders: ($) => prec.right(seq($.binder, repeat(seq(optional(","), $.binder)))),
    binder: ($) => prec.right(seq(field("name", $.name), optional(seq(":", field("sort", $._expression))))),

    _expression: ($) => choice($._operand, ...Object.keys(forms).map((form) => $[form])),
    _value: ($) => choice($._operand, ...Object.keys(valueForms).map((form) => alias($[`${form}_value`], $[form]))),
    ...forms,
    ...Object.fromEntries(Object.entries(valueForms).map(([form, rule]) => [`${form}_value`, rule])),

    _operand: ($) => choice($._name, $.number, $.boolean, $.application, $.parenthesised, $.tuple, $.queue, $.set),
    _name: ($) => choice($.name, alias("if", $.name)),
    application: ($) => prec.right(seq(field("name", $._name), choice($._index, $._arguments, seq($._index, $._arguments)))),
    _index: ($) => seq("[", $._expression, "]"),
    _arguments: ($) => seq("(", optional(list($._expression)), ")"),
    parenthesised: ($) => seq("(", $._expression, ")"),
    tuple: ($) => seq("(", $._expression, ",", list($._expression), ")"),
    queue: ($) => seq("[", optional(list(choice($._expression, $.spread))), "]"),
    spread: ($) => seq("..", $._expression),
    set: ($) => seq("{", optional(list($._expression)), "}"),

    boolean: () => choice("true", "⊤", "vrai", "false", "⊥", "faux"),
    // Unicode lets the middle dot continue an identifier, but here it multiplies.
    name: () => new RustRegex("[_\\p{XID_Start}][[\\p{XID_Continue}'₀-₉]--·]*"),
    number: () => /[0-9]+(\.[0-9]+)?/,
    string: () => /"[^"\r\n]*"/,
    comment: () => token(choice(/\/\/[^\r\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
  },
});
