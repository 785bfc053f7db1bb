use std::time::Duration;

use expect_test::{expect, expect_file};
use fo_engine::Limits;
use serde_json::{Value, json};

use super::*;

const HEAPS: &str = include_str!("../../../../../examples/heaps.fo");

fn limits() -> Limits {
    Limits { time: Duration::from_secs(300), ..Limits::default() }
}

/// The derivation of the first query of `text`.
fn view(rules: Rules, text: &str, most_steps: usize) -> DerivationView {
    let file = fo_analyzer::analyse_text(text);
    let query = file.queries().next().unwrap().query().unwrap();
    derivation_by(rules, query, &file.printer(), &limits(), most_steps)
}

fn text(formula: &str) -> String {
    view(Rules::TwentyEight, &format!("solve {formula};"), MOST_STEPS).text(false)
}

fn every_derivation(text: &str) -> String {
    let file = fo_analyzer::analyse_text(text);
    let one = |item: &fo_analyzer::Item| {
        let view = derivation(item.query().unwrap(), &file.printer(), &limits(), MOST_STEPS);
        format!("{}\n{}", item.name().unwrap(), view.text(true))
    };
    file.queries().map(one).collect::<Vec<_>>().join("\n")
}

#[test]
fn the_examples_of_the_thesis() {
    let derivations = every_derivation(include_str!("../../../../../tests/derivations/thesis.fo"));
    expect_file!["../../../../../tests/derivations/thesis.txt"].assert_eq(&derivations);
}

#[test]
fn the_examples_of_dao() {
    let derivations = every_derivation(include_str!("../../../../../tests/derivations/dao.fo"));
    expect_file!["../../../../../tests/derivations/dao.txt"].assert_eq(&derivations);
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
fn a_long_run_at_the_top_is_folded_in_the_middle() {
    let view = view(Rules::Six, HEAPS, MOST_STEPS);
    let (folded, unfolded) = (view.text(false), view.text(true));
    assert!(folded.len() < 40_000 && view.omitted == 0, "{} bytes", folded.len());
    assert!(folded.contains(", folded for length\n") && !unfolded.contains("folded"));
}

#[test]
fn the_final_check_is_worked_out() {
    expect![[r#"
        query
            x < 1 | x >= 1 | arbre(x)
        normalised: Keep only negations, conjunctions and existential quantifiers, and name each subterm.
            ~(~(num(x) & x < 1) & ~(num(x) & 1 <= x) & ~arbre(x))
        step 1, rule 28: As ~(~A & ~B) is A | B, this makes 3 cases.
                ~(~(num(x) & x < 1) & ~(num(x) & 1 <= x) & ~arbre(x))
            ==> num(x) & x < 1 | num(x) & 1 <= x | arbre(x)
        step 2, final check: No rule applies, but the cases may cover everything. Ask whether any values of
          x can escape them all.
                num(x) & x < 1 | num(x) & 1 <= x | arbre(x)
            ==> ~(exists x. ~(num(x) & x < 1) & ~(num(x) & 1 <= x) & ~arbre(x))
        inside a negation (steps 3 to 7)
            ~(exists x. ~(num(x) & x < 1) & ~(num(x) & 1 <= x) & ~arbre(x))  ==>  true
        : step 3, rule 26: Write ~arbre(x) as num(x).
        :     ~arbre(x)  ==>  num(x)
        : inside a negation (step 4)
        :     ~(num(x) & x < 1)  ==>  ~(x < 1)
        : : step 4, rule 23: The block is solved. Drop num(x), which adds nothing to the blocks around it.
        : :     num(x)  ==>  true
        : inside a negation (step 5)
        :     ~(num(x) & 1 <= x)  ==>  ~(1 <= x)
        : : step 5, rule 23: The block is solved. Drop num(x), which adds nothing to the blocks around it.
        : :     num(x)  ==>  true
        : step 6, rule 26: Write ~(x < 1) and ~(1 <= x) as 1 <= x and x < 1.
        :     ~(x < 1) & ~(1 <= x)  ==>  1 <= x & x < 1
        : step 7, rule 20: 1 <= x and x < 1 have no common solution.
        :     1 <= x & x < 1  ==>  false
        conclusion: No case is left of what the formula denies, so it is true.
        answer: true
    "#]]
    .assert_eq(&text("x < 1 | x >= 1 | arbre(x)"));
}

#[test]
fn a_query_that_the_rules_cannot_start_on_says_so() {
    assert!(text("int(n)").contains("conclusion: The rules do not know whole numbers"));
    let endless = view(Rules::TwentyEight, "def nat(x) := x = z() | exists y. x = s(y) & nat(y); solve nat(x);", 9);
    assert!(endless.text(false).contains("conclusion: The rules cannot expand this recursion"));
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
    expect![[r#"
        query
            forall x y. x < y -> exists z. x < z < y
        theory: dense order (thesis 3.2.4), by the 6 rules of 3.3.3
        step 1, normalise: Write the query with negation, conjunction and existence alone, on flat atoms.
                forall x y. x < y -> exists z. x < z < y
            ==> ~(exists x, y: num. x < y & ~(exists z: num. x < z & z < y))
        inside a negation (step 2)
        : step 2, rule 5: Eliminate z: x < z and z < y give x < y.
        :     reachable  none
        :     part 1     true
        :     part 2     exists z. x < z & z < y
        :     part 3     true
        :     ~(exists z: num. x < z & z < y)  ==>  ~(x < y)
        step 3, rule 4: The block implies x < y and also denies it, so the negation is true.
            reachable  none
            part 1     true
            part 2     x < y
            part 3     true
            ~(exists x, y: num. x < y & ~(x < y))  ==>  true
        answer: true
    "#]]
    .assert_eq(&view(Rules::Six, query, MOST_STEPS).text(false));
    let refused = view(Rules::Five, query, MOST_STEPS);
    assert!(
        refused.is_refused() && refused.text(false).contains("has x < y") && !refused.text(false).contains("answer")
    );
}

#[test]
fn markdown_nests_and_keeps_names_as_text() {
    expect![[r#"
        - **query**
          ```fo
          ~(exists a_b. a_b < x)
          ```
        - **normalised**: Keep only negations, conjunctions and existential quantifiers, and name each subterm.
          ```fo
          ~(exists a_b. num(a_b) & num(x) & a_b < x)
          ```
        - **inside a negation (step 1)**
          ```fo
          ~(exists a_b. num(a_b) & num(x) & a_b < x)  ==>  ~num(x)
          ```
          - **step 1, rule 25**: Eliminate `a_b`: a small enough number satisfies `a_b < x`.
            ```fo
            reachable  none
            part 1     true
            part 2     exists a_b. num(a_b) & num(x) & a_b < x
            part 3     true
            exists a_b. num(a_b) & a_b < x  ==>  true
            ```
        - **step 2, rule 26**: Write `~num(x)` as `tree(x)`.
          ```fo
          ~num(x)  ==>  tree(x)
          ```
        - **conclusion**: It holds for `x = other()`, and fails for `x = 0 & a_b = -1`.
        - **answer**: contingent
          ```fo
          tree(x)
          ```

    "#]]
    .assert_eq(&view(Rules::TwentyEight, "solve ~(exists a_b. a_b < x);", MOST_STEPS).markdown(false));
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
