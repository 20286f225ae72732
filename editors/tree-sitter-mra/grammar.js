// Like the compiler's own grammar, it lets any clause follow any declaration.

const commas = (rule) => seq(rule, repeat(seq(",", rule)));

module.exports = grammar({
  name: "mra",
  word: ($) => $.name,
  extras: ($) => [/[\s\p{White_Space}\u200b\u2060\ufeff]/, $.comment],
  rules: {
    source_file: ($) =>
      repeat(choice($.constant_item, $.pool_item, $.agent_item, $.goal_item, $.strategy_item, $.expect_item)),

    constant_item: ($) => seq("const", field("name", $.name), "=", $._expression, ";"),
    pool_item: ($) => seq("pool", commas($.declarator), repeat($.clause), ";"),
    agent_item: ($) => seq("agent", commas($.declarator), repeat($.clause), ";"),
    goal_item: ($) => seq("goal", $.declarator, repeat($.clause), ";"),
    strategy_item: () => seq("strategy", choice("timed", "uniform"), ";"),
    expect_item: ($) =>
      seq(
        "expect",
        choice("feasible", "infeasible", seq("cost", choice("==", "<=", ">=", "<", ">"), $._expression)),
        ";",
      ),

    declarator: ($) => seq(field("name", $.name), optional(seq("[", commas(choice($.binding, $._expression)), "]"))),
    binding: ($) => seq(field("name", $.name), "in", $.range),
    range: ($) => seq($._expression, choice("..", "..="), $._expression),

    clause: ($) =>
      choice(
        "serial",
        seq(choice("size", "price", "hold", "from", "by", "every"), $._expression),
        seq("on", $._set),
        seq("after", commas($._expression)),
        seq("needs", commas($.need)),
      ),
    need: ($) => choice(seq($._expression, optional($.reference)), seq("any", optional($._expression), "of", $._set)),
    reference: ($) => seq($.name, optional($._subscripts)),
    _set: ($) => choice($.reference, $.set),
    set: ($) => seq("{", commas($.reference), optional(","), "}"),

    _expression: ($) =>
      choice($.integer, $.name, $.list, $.call, $.indexed, $.negation, $.binary, seq("(", $._expression, ")")),
    list: ($) => seq("[", optional(seq(commas($._expression), optional(","))), "]"),
    call: ($) => seq(field("function", $.name), "(", optional(seq(commas($._expression), optional(","))), ")"),
    indexed: ($) => prec(4, seq($._expression, $._subscripts)),
    _subscripts: ($) => seq("[", commas(choice($.range, $._expression)), "]"),
    negation: ($) => prec(3, seq("-", $._expression)),
    binary: ($) =>
      choice(
        prec.left(2, seq($._expression, choice("*", "/", "%"), $._expression)),
        prec.left(1, seq($._expression, choice("+", "-"), $._expression)),
      ),

    name: () => /[\p{XID_Start}_]\p{XID_Continue}*/,
    integer: () => /[0-9][0-9_]*/,
    comment: () => token(choice(/(\/\/|#)[^\r\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
  },
});
