use std::sync::Arc;
use std::time::Duration;

use fo_analysis::Item;
use fo_ide::{Answers, Options, Solution, State};
use fo_solver::{Answer, Reason};

use crate::{marked, patient, solved, whole};

fn hover(text: &str) -> String {
    let (file, cursor) = marked(text);
    solved(&file, |answers| answers.hover(cursor, &patient())).map(|(_, markup)| markup.markdown()).unwrap_or_default()
}

#[track_caller]
fn check_hover(text: &str, parts: &[&str]) {
    let hover = hover(text);
    assert!(parts.iter().all(|part| hover.contains(part)), "{hover}");
}

fn hints(text: &str) -> Vec<String> {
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
    check_hover("def d(x: tree) := $0x = x;", &["x: arbre", "declared"]);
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
    check_hover("$0solve x*y*z = 2 & w + 1 = 3;", &["unknown", "Derived so far", "w = 2", "stay non-linear"]);
    assert_eq!(marks("assert x*y*z = 2;"), ["assertion-failed: assert"]);
}

#[test]
fn hints_are_short_and_follow_the_notation() {
    assert_eq!(
        hints("solve x <= 1 & x <= 2; solve x ≤ 1; solve 1 < 2; assert 2 < 1;"),
        ["x <= 1", "x ≤ 1", "true", "false"]
    );
    assert_eq!(
        hints("assert x < 1; solve exists y. y < 0; solve x = ;"),
        ["only if x < 1", ": num", "true", "not solved: error"]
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
        ["not solved yet, Solve", "solving…, Solve", "solving…, Cancel", "unknown: time limit, Solve for longer"]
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
