use std::sync::Arc;
use std::time::Duration;

use fo_analyzer::Item;
use fo_editor::{Answers, Options, Solution, State};
use fo_engine::{Answer, Reason};
use fo_parser::{Edit, TextRange, TextSize};

use crate::{marked, patient, solved, whole};

pub fn hover(text: &str) -> String {
    let (file, cursor) = marked(text);
    solved(&file, |answers| answers.hover(cursor, &patient())).map(|(_, markup)| markup.markdown()).unwrap_or_default()
}

#[track_caller]
pub fn check_hover(text: &str, parts: &[&str]) {
    let hover = hover(text);
    assert!(parts.iter().all(|part| hover.contains(part)), "{hover}");
}

pub fn hints(text: &str) -> Vec<String> {
    let (file, _) = marked(text);
    solved(&file, |answers| answers.hints(whole(&file))).into_iter().map(|hint| hint.label).collect()
}

/// The problems that come from answers, each with the text that it marks.
fn marks(text: &str) -> Vec<String> {
    let (file, _) = marked(text);
    let problems = solved(&file, |answers| answers.problems(&[]));
    let own = problems.iter().filter(|problem| file.diagnostics().iter().all(|it| it.code.as_str() != problem.code));
    own.map(|problem| format!("{}: {}", problem.code, &file.text()[problem.range])).collect()
}

#[test]
fn a_keyword_shows_the_whole_answer() {
    check_hover(
        "$0solve exists z. x < z & z < 1;",
        &["contingent", "```fo\nx < 1\n```", "Example:", "Counterexample:"],
    );
    check_hover("$0assert x = 1 -> x = 2;", &["the assertion fails", "Counterexample:\n\n```fo\nx = 1\n```"]);
    check_hover("$0solve x = ;", &["an error stops"]);
}

#[test]
fn a_connective_shows_its_subformula() {
    check_hover("solve p | (x < 1 $0& x < 2);", &["This subformula is contingent", "```fo\nx < 1\n```"]);
    check_hover("solve p & $0forall x. x = y;", &["This subformula is false"]);
    check_hover("solve forall x: num. x < 1 $0| x >= 1;", &["is true", "Given `x: num`"]);
    check_hover("solve forall x. x < 1 $0| x >= 1;", &["is contingent", "num(x)"]);
    check_hover("const a; def d(x) := x = a; solve exists a. $0~~d(a);", &["a = a()"]);
    check_hover("def p[0] := true; def p[k] := $0~p[k - 1];", &["not solved", "index `k`"]);
}

#[test]
fn a_variable_shows_its_sort_and_why() {
    check_hover("solve exists $0x. p & x < /* ` */ 1;", &["x: num", "A bound variable", "inferred from `x < 1`"]);
    check_hover("solve $0p & x < 1;", &["p: prop", "A free variable", "where a formula belongs"]);
    check_hover("def d(x: tree) := $0x = x;", &["x: tree", "declared"]);
}

#[test]
fn a_definition_shows_its_doc_as_text_and_its_solved_form() {
    let text = "/// Is <b>small</b>, [see](x).\ndef small(n) := exists m. n < m & m < 1;\nsolve $0small(y);";
    check_hover(text, &[r"Is \<b\>small\</b\>, \[see\](x).", "`small(n)` is contingent", "```fo\nn < 1\n```"]);
    check_hover(
        "def p[0](x) := x = 0; def p[k](x) := p[k - 1](x - 1) & num(x); solve $0p[3](y);",
        &["`p[3](x)`", "x = 3"],
    );
}

#[test]
fn products_show_what_was_derived_and_what_remains() {
    check_hover(
        "$0solve exists y. y*y = x & w + 1 = 3;",
        &["contingent", "Derived so far", "w = 2", "stay non-linear"],
    );
    check_hover("$0solve x*x = 2;", &["false", "are irrational"]);
    assert_eq!(marks("assert x*y*z = 2;"), ["assertion-failed: assert"]);
}

#[test]
fn hints_are_short_and_follow_the_notation() {
    assert_eq!(
        hints("solve x <= 1 & x <= 2; solve x ≤ 1 ∧ x ≤ 2; solve 1 < 2; assert 2 < 1;"),
        ["▸ x <= 1", "▸ x ≤ 1", "▸ true", "✗ false"]
    );
    assert_eq!(
        hints("assert x < 1 & x < 2; solve exists y. y < 0; solve x = ;"),
        ["✗ only if x < 1", ": num", "▸ true", "▹ not solved: expected a term or a formula, found `;`"]
    );
    let long =
        hints(&format!("solve {};", (0..40).map(|n| format!("x{n} = {n}")).collect::<Vec<_>>().join(" & "))).concat();
    assert!(long.ends_with('…') && long.chars().count() <= 60, "{long}");
}

#[test]
fn no_state_looks_like_another() {
    let (file, _) = marked("solve p;");
    let timed_out = State::Solved(Arc::new(Solution::new(Answer::unknown(Reason::Time), Duration::from_secs(2))));
    let show = |state: State| {
        let (options, states) = (Options::default(), |_: &Item| state.clone());
        let answers = Answers::new(&file, &options, &states);
        format!("{}, {}", answers.hints(whole(&file))[0].label, answers.lenses(whole(&file))[0].title)
    };
    let shown = [State::Idle, State::Pending { long: false }, State::Pending { long: true }, timed_out].map(show);
    assert_eq!(
        shown,
        [
            "▹ not solved yet, Solve",
            "▹ solving…, Solve",
            "▹ solving…, Cancel",
            "▹ unknown: time limit, Solve for longer"
        ]
    );
}

#[test]
fn a_failed_assertion_marks_the_conjunct_that_breaks() {
    let failed = |text, conjunct| {
        assert_eq!(marks(text), ["assertion-failed: assert".to_owned(), format!("broken-conjunct: {conjunct}")])
    };
    failed("assert forall x: num. x > 0 -> x > -1 & (x > -2 & x > 1) & x = x;", "x > 1");
    failed("assert let n := f(x) in x = 1 -> n != 2 & n = f(2);", "n = f(2)");
    failed("assert 1 < 2 & 3 < 2;", "3 < 2");
}

#[test]
fn a_false_query_marks_a_minimal_clash() {
    let clash = |parts: &[&str]| parts.iter().map(|part| format!("clashing-conjunct: {part}")).collect::<Vec<_>>();
    assert_eq!(marks("solve exists y. p & x < y & z = 1 & y < w & q & w < x;"), clash(&["x < y", "y < w", "w < x"]));
    assert_eq!(marks("solve p & x < x & q;"), clash(&["x < x"]));
    assert_eq!(marks("solve p & q; solve x < x;"), clash(&[]));
}

#[test]
fn an_impossible_premise_is_a_warning() {
    assert_eq!(marks("assert forall x. x < 0 -> x > 1 -> x = 5;"), ["vacuous-assertion: x < 0 -> x > 1"]);
    assert!(marks("assert x < 0 -> x < 1; assert x < x -> false;").is_empty());
}

#[test]
fn a_claim_that_rests_on_an_irrational_root_is_a_warning() {
    assert_eq!(marks("assert forall x: num. x*x != 2;"), ["irrational-root: assert"]);
    assert_eq!(marks("assert forall x: num. x*x = 2 -> x > 5;"), ["irrational-root: assert"]);
    assert_eq!(marks("assert forall x: num. x*x != 2 | x < 5; solve x*x != 2;"), [""; 0]);
}

#[test]
fn assertions_differ_at_a_glance_and_an_error_is_named() {
    assert_eq!(hints("assert 1 < 2; assert forall x: num. x != 7;"), ["✓ true", "✗ false for x = 7"]);
    assert!(hints("def d := ; solve d;")[0].starts_with("▹ not solved: `d` cannot be used"));
}

#[test]
fn a_query_without_its_semicolon_is_answered_to_the_right_of_the_cursor() {
    let (file, cursor) = marked("solve x < 1 & x < 2  $0\nsolve p;");
    let hint = solved(&file, |answers| answers.hints(whole(&file))).remove(0);
    assert_eq!((hint.label.as_str(), hint.offset), ("▸ x < 1", cursor));
    check_hover("solve p | (x < 1 $0& x < 2)", &["```fo\nx < 1\n```"]);
}

#[test]
fn a_claim_that_holds_for_numbers_is_told_so_and_mended() {
    let mended = |text: &str| {
        let (file, _) = marked(text);
        let fixes = solved(&file, |answers| answers.fixes(whole(&file)));
        fixes.first().map(|(_, fix)| Edit::apply(text, &fix.edits)).unwrap_or_default()
    };
    let text = "assert forall x. x < x + 1;";
    assert_eq!(marks(text), ["assertion-failed: assert", "holds-for-numbers: x"]);
    check_hover(&format!("$0{text}"), &["x = other()", "`x` is a tree, not a number"]);
    assert_eq!(mended(text), "assert forall x: num. x < x + 1;");
    assert_eq!(mended("assert forall y. x < y | x >= y;"), "assert forall x: num. forall y: num. x < y | x >= y;");
    for other_cause in ["assert forall x. x < 1;", "assert forall x: any. x < x + 1;", "assert forall t. t != f(1);"] {
        assert_eq!(mended(other_cause), "", "{other_cause}");
    }
}

#[test]
fn the_subject_is_the_subformula_or_definition_at_the_cursor() {
    let subject = |text: &str| {
        let (file, start) = marked(text);
        let end = text.replacen("$0", "", 1).find("$0").map_or(start, |end| TextSize::new(end as u32));
        solved(&file, |answers| {
            let subject = answers.subject(TextRange::new(start, end))?;
            let answer = subject.solve(&patient());
            Some(format!("{} is {}", subject.source, answer.short?))
        })
        .unwrap_or_default()
    };
    assert_eq!(subject("solve p | (x $0< 1 & x < 2);"), "x < 1 & x < 2 is x < 1");
    assert_eq!(subject("solve p & $0q & q$0 & r;"), "q & q is q");
    assert_eq!(subject("solve forall x: num. p & (x < 1 $0| x >= 1);"), "x < 1 | x >= 1 is true");
    assert_eq!(subject("def $0d(x) := exists y. x < y < 1;"), "d(x) is x < 1");
    assert_eq!(subject("def p[0](x) := x = 0; def p[k](x) := num(x) & $0p[k - 1](x - 1) | false;"), "p[1](x) is x = 1");
    for whole in ["$0solve p | q & r;", "solve $0p | q & r;", "solve p | q & r$0", "$0\ndef d := true;"] {
        assert_eq!(subject(whole), "", "{whole}");
    }
}

#[test]
fn the_counterexample_of_a_subformula_has_the_declared_sorts() {
    let (file, cursor) = marked("solve forall x: num. p | $0~(x = 3 | tree(x));");
    let answer = solved(&file, |answers| answers.subject(TextRange::empty(cursor)).unwrap().solve(&patient()));
    assert_eq!(answer.counterexample.unwrap().to_string(), "x = 3");
}

#[test]
fn a_counterexample_reaches_the_variables_that_are_universal_in_effect() {
    assert_eq!(hints("assert ~exists x: num. 0 < x < 1;"), ["✗ false for x = 1/2"]);
    assert_eq!(marks("assert ~exists x. ~(x < x + 1);"), ["assertion-failed: assert", "holds-for-numbers: x"]);
}

#[test]
fn blame_is_read_over_the_declared_sorts() {
    assert_eq!(marks("var x: {1, 2}; solve x > 2 & p;"), ["clashing-conjunct: x > 2"]);
}
