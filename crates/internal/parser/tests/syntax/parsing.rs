use expect_test::{Expect, expect};
use fo_parser::{Kind, Lines, MAX_DIGITS, MAX_FILE_BYTES, MAX_NESTING, Parse, Position, SyntaxNode, TextSize, Unit};
use proptest::prelude::*;

use crate::{seeded, soup};

/// A tree with brackets around each node of several parts.
fn outline(node: &SyntaxNode) -> String {
    let parts = node.children_with_tokens().filter(|it| !it.kind().is_trivia());
    let parts: Vec<String> = parts.map(|it| it.as_node().map_or_else(|| it.to_string(), outline)).collect();
    if parts.len() == 1 { parts.concat() } else { format!("{{{}}}", parts.join(" ")) }
}

fn errors(text: &str) -> Vec<String> {
    let parse = Parse::new(text);
    let errors = parse.items().iter().flat_map(|item| item.errors().iter().map(move |error| (item, error)));
    errors
        .map(|(item, error)| format!("{:?} at `{}`: {}", error.kind, &item.text()[error.range], error.message))
        .collect()
}

fn check_lines(texts: &[&str], show: impl Fn(&str) -> String, expected: Expect) {
    expected.assert_eq(&texts.iter().map(|text| format!("{text}\n    {}\n", show(text))).collect::<String>());
}

#[test]
fn operators_bind_as_the_language_says() {
    let texts = [
        "a <-> b -> c -> d | e & ~f",
        "~x = y & 0 < x <= 1",
        "a - b + c * -d / 2 = 0",
        "p & forall x, y: num, t. q | r",
        "let n := 1 in n < 2 & p",
        "p[k - 1](x, [a, ..q]) ∧ ∃!x. x·y ≠ −1",
        "-x^2 * a mod 3 in 1..n + 1 xor p",
        "p, q -> r |= if (p) then q else r & s",
        "if(x) = mod mod xor & if - 1 < then",
        "let n := x in 1 < (n, x ∈ {1})",
        "∀x: 1..9 ∃y: int. p",
    ];
    let show = |text: &str| outline(Parse::new(&format!("solve {text};")).items()[0].ast().body().unwrap().node());
    check_lines(
        &texts,
        show,
        expect![[r#"
            a <-> b -> c -> d | e & ~f
                {a <-> {b -> c -> {d | {e & {~ f}}}}}
            ~x = y & 0 < x <= 1
                {{~ {x = y}} & {0 < x <= 1}}
            a - b + c * -d / 2 = 0
                {{a - b + {c * {- d} / 2}} = 0}
            p & forall x, y: num, t. q | r
                {p & {forall {x , y : num , t} . {q | r}}}
            let n := 1 in n < 2 & p
                {let n := 1 in {{n < 2} & p}}
            p[k - 1](x, [a, ..q]) ∧ ∃!x. x·y ≠ −1
                {{p {[ {k - 1} ]} {( x , {[ a , {.. q} ]} )}} ∧ {∃! x . {{x · y} ≠ {− 1}}}}
            -x^2 * a mod 3 in 1..n + 1 xor p
                {{{{- {x ^ 2}} * a mod 3} in {1 .. {n + 1}}} xor p}
            p, q -> r |= if (p) then q else r & s
                {p , {q -> r} |= {if {( p )} then q else {r & s}}}
            if(x) = mod mod xor & if - 1 < then
                {{{if {( x )}} = {mod mod xor}} & {{if - 1} < then}}
            let n := x in 1 < (n, x ∈ {1})
                {let n := x in {1 < {( n , {x ∈ {{ 1 }}} )}}}
            ∀x: 1..9 ∃y: int. p
                {∀ {x : {1 .. 9}} {∃ {y : int} . p}}
        "#]],
    );
}

#[test]
fn each_form_has_its_own_kind() {
    let kinds = |text: &str| {
        let elements = Parse::new(text).items()[0].node().descendants_with_tokens().map(|it| it.kind());
        let plain = [Kind::Whitespace, Kind::Name, Kind::NameExpr, Kind::Number, Kind::NumberExpr, Kind::Semicolon];
        elements.filter(|kind| !plain.contains(kind)).map(|kind| format!("{kind:?}")).collect::<Vec<_>>().join(" ")
    };
    check_lines(
        &[
            "use std;",
            "var var: 1..9;",
            "maximize x^2 div mod where x ∈ {1};",
            "solve p xor q |= if p then (a, b) else if;",
        ],
        kinds,
        expect![[r#"
            use std;
                UseItem Use Std
            var var: 1..9;
                VarItem Var Binders Colon SortName RangeExpr DotDot
            maximize x^2 div mod where x ∈ {1};
                OptimumItem Maximize ProductExpr PowerExpr Caret Div Where MemberExpr ElementOf SetExpr OpenBrace CloseBrace
            solve p xor q |= if p then (a, b) else if;
                QueryItem Solve SequentExpr IffExpr Xor Entails IfExpr If Then TupleExpr OpenParen Comma CloseParen Else
        "#]],
    );
}

#[test]
fn every_spelling_is_one_token_and_is_in_the_grammar() {
    let grammar = include_str!("../../../../../syntax/fo.ebnf");
    for kind in Kind::ALL {
        for spelling in kind.spellings() {
            let lexed = if kind.is_contextual() && spelling.is_ascii() { Kind::Name } else { *kind };
            assert_eq!(fo_parser::tokens(spelling).collect::<Vec<_>>(), [(lexed, *spelling)]);
            assert!(grammar.contains(&format!("\"{spelling}\"")), "{spelling}");
        }
    }
}

#[test]
fn errors_name_their_cause() {
    let texts = [
        "solve x = 1e3;",
        "solve 2x = 1;",
        "solve (x + 1)(x - 1) = 0;",
        "solve x = 1,5;",
        "solve x = .5;",
        "solve FORALL x. x = x;",
        "solve p AND q;",
        "SOLVE p;",
        "solve x = 1.",
        "solve x == 1;",
        "solve x =< 1;",
        "solve x – 1 = 0;",
        "solve x² = 1;",
        "solve x = ;",
        "solve f(x = 1;",
        "solve forall x x = 1;",
        "solve exists . p;",
        "solve x = const;",
        "def p(x) = true;",
        "x < 1;",
        "% comment",
        "import \"lib.fo;",
        "use queue;",
        "solve p; /* open",
    ];
    check_lines(
        &texts,
        |text| errors(text).join("\n    "),
        expect![[r#"
            solve x = 1e3;
                NumberFormat at `1e3`: exponent notation is not read: write `1e3` out in digits
            solve 2x = 1;
                ImplicitProduct at `2x`: a product needs `*` between `2` and `x`
            solve (x + 1)(x - 1) = 0;
                ImplicitProduct at `)(`: a product needs `*` between `)` and `(`
            solve x = 1,5;
                NumberFormat at `1,5`: a decimal comma is not read: write `1.5`
            solve x = .5;
                NumberFormat at `.5`: a number starts with a digit: write `0.5`
            solve FORALL x. x = x;
                KeywordCase at `FORALL`: keywords are in lower case: write `forall` for `FORALL`
            solve p AND q;
                KeywordCase at `AND`: keywords are in lower case: write `and` for `AND`
            SOLVE p;
                KeywordCase at `SOLVE`: keywords are in lower case: write `solve` for `SOLVE`
            solve x = 1.
                FullStop at `.`: an item ends with `;`, not with a full stop
            solve x == 1;
                ForeignOperator at `==`: `==` is not an operator: write `=`
            solve x =< 1;
                ForeignOperator at `=<`: `=<` is not an operator: write `<=`
            solve x – 1 = 0;
                ForeignOperator at `–`: `–` (U+2013) is not an operator: write `-`
            solve x² = 1;
                ForeignOperator at `²`: `²` is not read: write `^2`
            solve x = ;
                Unexpected at `;`: expected a term or a formula, found `;`
            solve f(x = 1;
                Unexpected at `(`: this bracket is never closed with `)`
            solve forall x x = 1;
                Unexpected at `=`: expected `.` after the variables, found `=`
            solve exists . p;
                Unexpected at `.`: expected a variable, found `.`
            solve x = const;
                Unexpected at `=`: expected a term or a formula after `=`
                Unexpected at `;`: expected a name, found `;`
            def p(x) = true;
                Unexpected at `=`: expected `:=`, found `=`
            x < 1;
                Unexpected at `x`: expected `solve`, `assert`, `minimize`, `maximize`, `def`, `var`, `const`, `use` or `import`, found `x`
            % comment
                ForeignOperator at `%`: `%` starts no comment: write `//`
            import "lib.fo;
                Unexpected at `"`: this string is not closed on its line
            use queue;
                Unexpected at `queue`: expected `std` or `queues`, found `queue`
            solve p; /* open
                Unexpected at `/*`: this comment is never closed with `*/`
        "#]],
    );
}

#[test]
fn an_error_stays_inside_its_item() {
    for broken in ["solve x = 1", "solve ((x", "def p(", "solve forall", "const", "import \"", ") ] @", "solve f([x;"] {
        let parse = Parse::new(&format!("solve a;\n{broken}\n/// Doc.\nassert b;"));
        let sound: Vec<bool> = parse.items().iter().map(|item| item.errors().is_empty()).collect();
        assert_eq!(sound, [true, false, true], "{broken}");
        assert_eq!(parse.items()[2].ast().doc().as_deref(), Some("Doc."));
    }
}

#[test]
fn every_keyword_is_a_point_of_recovery() {
    let halves = [
        "solve",
        "solve x <",
        "solve f(x,",
        "solve x = 1",
        "assert forall",
        "def p(x) :=",
        "const",
        "minimize x",
        "var",
    ];
    let items = ["var x, y: num;", "maximize -x where x > 1;", "minimize (x + y) where p;", "minimize n: x where p;"];
    for (half, item) in halves.iter().flat_map(|half| items.map(|item| (half, item))) {
        let parse = Parse::new(&format!("{half}\n/// Doc.\n{item}"));
        let sound: Vec<bool> = parse.items().iter().map(|item| item.errors().is_empty()).collect();
        // This one declares `var`, `x` and `y`.
        if !(*half == "var" && item.starts_with("var")) {
            assert_eq!(sound, [false, true], "{half} {item}");
            assert_eq!(parse.items()[1].ast().doc().as_deref(), Some("Doc."));
        }
    }
    for sound in ["solve p &\nvar = 1;", "const a\nvar b;", "solve forall\nvar x. x =\nmaximize (var);"] {
        assert_eq!((errors(sound).len(), Parse::new(sound).items().len()), (0, 1), "{sound}");
    }
}

#[test]
fn a_long_chain_is_one_node() {
    let parse = Parse::new(&format!("solve p{};", " -> p".repeat(20_000)));
    assert_eq!(parse.items()[0].ast().body().unwrap().children().len(), 20_001);
}

#[test]
fn limits_are_named() {
    let run = || {
        for (open, close) in [
            ("(", ")"),
            ("~", ""),
            ("-", ""),
            ("f(", ")"),
            ("[", "]"),
            ("forall x. ", ""),
            ("if p then q else ", ""),
            ("x^", ""),
            ("x in {", "}"),
        ] {
            let nested = |depth| errors(&format!("solve {}x{}; solve p;", open.repeat(depth), close.repeat(depth)));
            assert_eq!(nested(MAX_NESTING), [""; 0]);
            for depth in [MAX_NESTING + 1, 20 * MAX_NESTING] {
                assert!(matches!(&nested(depth)[..], [error] if error.contains("limit of 1000 levels")));
            }
        }
    };
    std::thread::Builder::new().stack_size(64 << 20).spawn(run).unwrap().join().unwrap();
    assert!(errors(&format!("solve x = {};", "9".repeat(MAX_DIGITS))).is_empty());
    assert!(errors(&format!("solve x = {};", "9".repeat(MAX_DIGITS + 1)))[0].contains("limit of 10000 digits"));
    assert!(errors(&" ".repeat(MAX_FILE_BYTES + 1))[0].contains("limit of 64 MiB"));
}

#[test]
fn an_edit_parses_its_own_item_only() {
    let text: String = (0..200).map(|number| format!("solve x = {number};\n")).collect();
    assert_eq!(Parse::new(&text).update(&text.replace("= 100;", "< 100 & p;")).1, 1);
}

#[test]
fn positions_count_utf16_and_any_line_end() {
    let (text, at) = ("a\r\n😀é=\rb\n", |line, column| Position { line, column });
    let lines = Lines::new(text);
    let equals = TextSize::of("a\r\n😀é");
    assert_eq!((lines.position(equals, Unit::Utf16), lines.position(equals, Unit::Char)), (at(1, 3), at(1, 2)));
    let rest = |position| &text[lines.offset(position, Unit::Utf16).into()..];
    assert_eq!(
        [rest(at(0, 9)), rest(at(1, 1)), rest(at(2, 0)), rest(at(9, 0))],
        ["\r\n😀é=\rb\n", "😀é=\rb\n", "b\n", ""]
    );
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn parsing_is_lossless(text in prop_oneof![soup(60), any::<String>()]) {
        let parse = Parse::new(&text);
        prop_assert_eq!(parse.node().to_string(), text);
        for item in parse.items() {
            for fix in item.errors().iter().filter_map(|error| error.fix.as_ref()) {
                prop_assert_ne!(fo_parser::Edit::apply(item.text(), &fix.edits), item.text());
            }
            prop_assert!(item.errors().iter().all(|error| item.text().get(std::ops::Range::<usize>::from(error.range)).is_some()));
        }
    }

    #[test]
    fn any_mix_of_words_in_a_query_parses_without_loss(text in soup(25)) {
        let text = format!("solve {};", text.replace(';', ","));
        prop_assert_eq!(Parse::new(&text).node().to_string(), text);
    }

    #[test]
    fn an_update_is_a_fresh_parse(before in soup(120), old in soup(6), new in soup(6), after in soup(120)) {
        let text = format!("{before}{new}{after}");
        prop_assert_eq!(Parse::new(&format!("{before}{old}{after}")).update(&text).0, Parse::new(&text));
    }

    #[test]
    fn a_position_leads_back_to_its_offset(text in soup(30)) {
        let lines = Lines::new(&text);
        for (offset, _) in text.char_indices().filter(|(at, c)| !(*c == '\n' && text[..*at].ends_with('\r'))) {
            let offset = TextSize::new(offset as u32);
            for unit in [Unit::Char, Unit::Utf16] {
                prop_assert_eq!(lines.offset(lines.position(offset, unit), unit), offset);
            }
        }
    }
}
