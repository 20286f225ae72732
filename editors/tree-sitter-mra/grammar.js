// Like the compiler's own grammar, it lets any clause follow any declaration.

const commas = (rule) => seq(rule, repeat(seq(",", rule)));

module.exports = grammar({
  name: "mra",
  word: ($) => $.name,
  extras: ($) => [/[\s\p{White_Space}\u200b\u2060\ufeff]/, $.comment],
  rules: {
    source_file: ($) =>
      repeat(
        choice(
          $.constant_item,
          $.table_item,
          $.pool_item,
          $.agent_item,
          $.goal_item,
          $.timing_item,
          $.minimize_item,
          $.budget_item,
          $.strategy_item,
          $.expect_item,
        ),
      ),

    constant_item: ($) => seq("const", field("name", $.name), "=", $._expression, ";"),
    table_item: ($) => seq("table", field("name", $.name), "=", $.string, ";"),
    pool_item: ($) => seq("pool", commas($.declarator), repeat($.clause), ";"),
    agent_item: ($) => seq("agent", commas($.declarator), repeat($.clause), ";"),
    goal_item: ($) => seq("goal", $.declarator, repeat(choice($.clause, $.mode)), ";"),
    timing_item: () =>
      seq(
        "timing",
        choice("stepwise", "instant"),
        optional(seq("in", choice("seconds", "minutes", "hours", "days"))),
        ";",
      ),
    minimize_item: () => seq("minimize", commas(choice("cost", "time")), ";"),
    budget_item: ($) => seq("budget", $._expression, ";"),
    strategy_item: () => seq("strategy", choice("timed", "uniform"), ";"),
    expect_item: ($) =>
      seq(
        "expect",
        choice(
          "feasible",
          "infeasible",
          seq(choice("cost", "time"), choice("==", "<=", ">=", "<", ">"), $._expression),
        ),
        ";",
      ),

    declarator: ($) => seq(field("name", $.name), optional(seq("[", commas(choice($.binding, $._expression)), "]"))),
    binding: ($) => seq(field("name", $.name), "in", choice($.range, $.name)),
    range: ($) => seq($._expression, choice("..", "..="), $._expression),

    clause: ($) =>
      choice(
        "serial",
        seq(choice("size", "price", "owned", "hold", "from", "by", "every"), $._expression),
        seq("on", $._set),
        seq("after", commas(seq($._expression, optional($.lag)))),
        seq("closed", commas($.closure)),
        seq("needs", commas($.need)),
      ),
    lag: ($) => seq("lag", choice($.range, $._expression)),
    closure: ($) => prec.right(seq($.range, optional(seq("every", $._expression)))),
    mode: ($) => seq("mode", $.declarator, "{", repeat($.clause), "}"),
    need: ($) => choice(seq($._expression, optional($.reference)), seq("any", optional($._expression), "of", $._set)),
    reference: ($) => seq($.name, optional($._subscripts)),
    _set: ($) => choice($.reference, $.set),
    set: ($) => seq("{", commas($.reference), optional(","), "}"),

    _expression: ($) =>
      choice(
        $.integer,
        $.time,
        $.string,
        $.name,
        $.list,
        $.call,
        $.indexed,
        $.cell,
        $.negation,
        $.binary,
        seq("(", $._expression, ")"),
      ),
    list: ($) => seq("[", optional(seq(commas($._expression), optional(","))), "]"),
    call: ($) => seq(field("function", $.name), "(", optional(seq(commas($._expression), optional(","))), ")"),
    indexed: ($) => prec(4, seq($._expression, $._subscripts)),
    cell: ($) => prec(4, seq($._expression, ".", field("column", alias($.name, $.column)))),
    _subscripts: ($) => seq("[", commas(choice($.range, $._expression)), "]"),
    negation: ($) => prec(3, seq("-", $._expression)),
    binary: ($) =>
      choice(
        prec.left(2, seq($._expression, choice("*", "/", "%"), $._expression)),
        prec.left(1, seq($._expression, choice("+", "-"), $._expression)),
      ),

    name: () => /[\p{XID_Start}_]\p{XID_Continue}*/,
    integer: () => /[0-9][0-9_]*/,
    time: () => /[0-9][0-9_]*(s|min|h|d|(:[0-9]+){1,2})/,
    string: () => /"([^"\r\n]|"")*"/,
    comment: () => token(choice(/(\/\/|#)[^\r\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
  },
});
