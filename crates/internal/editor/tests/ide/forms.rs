//! Short forms, tables and endless answers in hints and hovers.

use std::sync::Arc;
use std::time::Duration;

use fo_analyzer::Item;
use fo_editor::{Answers, Options, Solution, State};
use fo_engine::{Answer, Engine, Form, Limits, Reason, Verdict};
use fo_parser::TextRange;

use crate::answers::{check_hover, hints, hover};
use crate::{deep, marked, patient, solved, whole};

const NATURAL: &str = "const z; def natural(x) := x = z | exists y. x = s(y) & natural(y);";

/// The hint, the lens and the hover of a `solve` with this solution.
fn shown(solution: Solution) -> [String; 3] {
    let (file, _) = marked("const z; solve p;");
    let (options, states) = (Options::default(), |_: &Item| State::Solved(Arc::new(solution.clone())));
    let answers = Answers::new(&file, &options, &states);
    let hint = answers.hints(whole(&file)).remove(0);
    [hint.label, answers.lenses(whole(&file))[0].title.to_owned(), hint.tooltip.plain()]
}

#[test]
fn a_hint_never_echoes_its_query() {
    assert_eq!(hints("solve x = 1; solve p & ~q;"), ["▸ 1 solution: x = 1", "▸ 1 solution: p & ~q"]);
    assert_eq!(hints("solve x < 1;"), ["▸ contingent, e.g. x = 0"]);
    assert_eq!(hints("assert x != 1;"), ["✗ false for x = 1"]);
    assert_eq!(hints("solve (p | q) & (r | s) & true;"), ["▸ (p | q) & (r | s)"]);
}

#[test]
fn an_endless_answer_shows_its_first_cases_and_why_it_stops() {
    let (file, _) = marked(&format!("{NATURAL} solve natural(x);"));
    // The solver looks for an end for longer where it has more time.
    let (query, limits) = (file.queries().next().unwrap().query().unwrap(), Limits::default());
    let answer = deep(|| fo_engine::solve_for(query, Engine::Auto, Form::Short, &limits));
    let [hint, _, hover] = shown(Solution::new(answer, limits.time));
    assert!(
        hint.starts_with("▸ x = z | x = s(z) | ") && hint.ends_with(") | …") && hint.chars().count() <= 60,
        "{hint}"
    );
    let parts = ["contingent", "First cases:\n  x = z\n| x = s(z)\n", "\n| …\n", "kept growing", "Example:"];
    assert!(parts.iter().all(|part| hover.contains(part)), "{hover}");
}

#[test]
fn an_answer_without_a_form_has_its_verdict_example_and_reason() {
    let mut answer = Answer::unknown(Reason::Time);
    (answer.verdict, answer.reason) = (Verdict::Contingent, Some(Reason::Time));
    answer.example = Some(fo_core::Model::new(fo_core::Formula::Prop("p".into())));
    let [hint, lens, hover] = shown(Solution::new(answer, Duration::from_secs(2)));
    assert_eq!([hint, lens], ["▸ contingent, e.g. p (time limit)", "Solve for longer"]);
    assert!(hover.contains("There is no solved form: time limit.\nExample:\np"), "{hover}");
}

#[test]
fn a_recursion_is_offered_more_time_only_if_it_used_what_it_had() {
    let growing = Solution::new(Answer::unknown(Reason::Recursion("d(…)".into())), Duration::from_secs(2));
    let lenses = [true, false].map(|used| shown(growing.clone().with_time_used(used))[1].clone());
    assert_eq!(lenses, ["Solve for longer", "Explain"]);
}

#[test]
fn plain_values_are_counted_and_listed() {
    let text = "$0solve (x = 1 | x = 20) & y = f(x);";
    assert_eq!(hints(text), ["▸ 2 solutions: (x, y) = (1, f(1)), (20, f(20))"]);
    check_hover(text, &["2 solutions:\n\n```fo\nx   y\n──  ─────\n1   f(1)\n20  f(20)\n```"]);
    let many = (0..30).map(|n| format!("x = c{n}()")).collect::<Vec<_>>().join(" | ");
    let hint = hints(&format!("solve {many};")).remove(0);
    assert!(hint.starts_with("▸ 30 solutions: x = c0(), c1(), ") && hint.ends_with("(), …"), "{hint}");
    check_hover(&format!("$0solve {many};"), &["30 solutions", "… and 18 more"]);
}

#[test]
fn a_subformula_has_the_form_that_was_chosen() {
    let text = "solve t | ((p | q) $0& (r | s));";
    check_hover(text, &["```fo\n(p | q) & (r | s)\n```"]);
    let (file, cursor) = marked(text);
    let as_cases = deep(|| {
        let (options, states) = (Options::default(), |_: &Item| State::Idle);
        Answers::new(&file, &options, &states).with_form(Form::Cases).hover(cursor, &patient()).unwrap().1.plain()
    });
    assert_eq!(as_cases.matches(" | ").count(), 3, "{as_cases}");
}

#[test]
fn a_subformula_is_read_over_the_declared_variables() {
    let text = "var n: 1..3; solve p & (n < 2 $0| n >= 2 & n < 4);";
    assert!(hover(text).contains("This subformula is true"), "{}", hover(text));
    let (file, cursor) = marked("var n: 1..3; solve p & (n < 2 $0| n > 2);");
    let subject = solved(&file, |answers| answers.subject(TextRange::empty(cursor)).unwrap());
    assert_eq!(deep(|| subject.solve(&patient())).counterexample.unwrap().to_string(), "n = 2");
    assert!(subject.assumption().to_string().contains("n in 1..3"), "{}", subject.assumption());
}

#[test]
fn a_count_is_followed_by_a_value_however_wide_the_rows() {
    let row = |value: &str| (0..20).map(|n| format!("y{n} = {value}{n}()")).collect::<Vec<_>>().join(" & ");
    let hint = hints(&format!("solve {} | {};", row("a"), row("b"))).remove(0);
    assert!(hint.starts_with("▸ 2 solutions, e.g. ") && hint.contains(" = ") && hint.ends_with('…'), "{hint}");
}

#[test]
fn a_long_number_shows_its_start_and_never_reads_as_a_round_one() {
    assert_eq!(hints("solve x = 2^200;"), ["▸ x = 1606938044…(61 digits)"]);
    assert_eq!(hints("assert forall x: num. x != 1 + 1/3^30;"), ["✗ false for x ≈ 1.000000000000005"]);
}

#[test]
fn the_word_for_trees_is_the_one_that_the_file_has() {
    let claim = "solve exists t. t = f(x) & t != y;";
    assert_eq!(hints(claim)[0], ": tree");
    assert_eq!(hints(&format!("{claim} solve arbre(x);"))[0], ": arbre");
    assert_eq!(hints("use queues; solve ~num(x) & ~queue(x);"), ["▸ tree(x)"]);
}

#[test]
fn an_assertion_says_what_to_do_next() {
    let mut answer = Answer::unknown(Reason::Recursion("d(…)".into()));
    answer.partial = Some(fo_core::Formula::Prop("p".into()));
    let solution = Arc::new(Solution::new(answer, Duration::from_secs(2)));
    let (file, _) = marked("assert p;");
    let (options, states) = (Options::default(), |_: &Item| State::Solved(solution.clone()));
    let answers = Answers::new(&file, &options, &states);
    for text in [answers.hints(whole(&file))[0].tooltip.plain(), answers.problems(&[]).remove(0).message] {
        assert!(text.contains("no counterexample was found") && text.contains("bound the arguments"), "{text}");
        assert!(!text.contains("First cases"), "{text}");
    }
    check_hover("def one(x) := x = 1; $0assert one(2);", &["`fo explain --calls`"]);
}

#[test]
fn a_puzzle_is_counted_and_keeps_its_form() {
    let text = "var a, b, c: 1..9; $0solve a + b + c = 15 & a < b < c;";
    assert_eq!(hints(text), ["▸ 8 solutions: (a, b, c) = (1, 5, 9), (1, 6, 8), …"]);
    check_hover(text, &["8 solutions:", "4  5  6", "Solved form:"]);
    assert_eq!(hints("var n: 1..3; solve n > 0;"), ["▸ true, 3 solutions: n = 1, 2, 3"]);
}
