use std::time::Duration;

use expect_test::{expect, expect_file};
use fo_solver::Limits;
use serde_json::{Value, json};

use super::*;

const HEAPS: &str = include_str!("../../../../examples/heaps.fo");

fn limits() -> Limits {
    Limits { time: Duration::from_secs(300), ..Limits::default() }
}

/// The derivation of the first query of `text`.
fn view(rules: Rules, text: &str, most_steps: usize) -> DerivationView {
    let file = fo_analysis::analyse_text(text);
    let query = file.queries().next().unwrap().query().unwrap();
    derivation_by(rules, query, &file.printer(), &limits(), most_steps)
}

fn text(formula: &str) -> String {
    view(Rules::TwentyEight, &format!("solve {formula};"), MOST_STEPS).text(false)
}

fn every_derivation(text: &str) -> String {
    let file = fo_analysis::analyse_text(text);
    let one = |item: &fo_analysis::Item| {
        let view = derivation(item.query().unwrap(), &file.printer(), &limits(), MOST_STEPS);
        format!("{}\n{}", item.name().unwrap(), view.text(true))
    };
    file.queries().map(|item| one(item)).collect::<Vec<_>>().join("\n")
}

#[test]
fn the_examples_of_the_thesis() {
    let derivations = every_derivation(include_str!("../../../../tests/derivations/thesis.fo"));
    expect_file!["../../../../tests/derivations/thesis.txt"].assert_eq(&derivations);
}

#[test]
fn the_examples_of_dao() {
    let derivations = every_derivation(include_str!("../../../../tests/derivations/dao.fo"));
    expect_file!["../../../../tests/derivations/dao.txt"].assert_eq(&derivations);
}

#[test]
fn the_game_of_one_move_is_short_narrow_and_uncut() {
    let view = view(Rules::TwentyEight, HEAPS, MOST_STEPS);
    let (folded, unfolded) = (view.text(false), view.text(true));
    assert!(folded.len() < 40_000 && view.omitted == 0, "{} bytes", folded.len());
    assert!(folded.contains(", folded)") && !unfolded.contains("folded)"));
    assert!(folded.contains("where F1 stands for") && folded.contains("~(exists z. F1)"));
    assert!(unfolded.lines().all(|line| line.chars().count() <= 100));
    assert_eq!(
        unfolded.lines().filter(|line| line.trim_start_matches(": ").starts_with("step ")).count(),
        view.steps.len()
    );
}

#[test]
fn the_final_check_is_worked_out() {
    expect![[r#""#]].assert_eq(&text("x < 1 | x >= 1 | arbre(x)"));
}

#[test]
fn a_cut_is_counted_and_ends_the_sub_derivations() {
    let query = "solve forall x y. f(x, y) = f(y, x) -> x = y;";
    let (whole, cut) = (view(Rules::TwentyEight, query, MOST_STEPS), view(Rules::TwentyEight, query, 2).text(false));
    assert!(cut.contains("inside a negation (steps 1 to 2)\n"), "{cut}");
    assert!(cut.ends_with(&format!("cut after 2 steps: {} more are not shown\nanswer: true\n", whole.steps.len() - 2)));
}

#[test]
fn the_general_rules_name_their_theory_or_what_is_outside() {
    let query = "solve forall x y. x < y -> exists z. x < z < y;";
    expect![[r#""#]].assert_eq(&view(Rules::Six, query, MOST_STEPS).text(false));
    let refused = view(Rules::Five, query, MOST_STEPS);
    assert!(
        refused.is_refused() && refused.text(false).contains("has x < y") && !refused.text(false).contains("answer")
    );
}

#[test]
fn markdown_nests_and_keeps_names_as_text() {
    expect![[r#""#]].assert_eq(&view(Rules::TwentyEight, "solve ~(exists a_b. a_b < x);", MOST_STEPS).markdown(false));
}

fn depth(value: &Value) -> usize {
    let inner = value.as_array().into_iter().flatten().chain(value.as_object().into_iter().flat_map(|it| it.values()));
    1 + inner.map(depth).max().unwrap_or(0)
}

#[test]
fn deep_recursion_stays_within_the_page_and_within_what_json_readers_take() {
    let nested =
        (0..40).fold("x0 = a()".to_owned(), |inner, n| format!("~(exists x{n}. x{} = f(x{n}) & {inner})", n + 1));
    let view = view(Rules::TwentyEight, &format!("solve {nested};"), MOST_STEPS);
    assert!(view.text(true).lines().all(|line| line.chars().count() <= 160));
    assert!(depth(&json!(view)) < 64);
}
