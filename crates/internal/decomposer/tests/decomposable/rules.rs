//! Each rule under its number, and the shortcuts beside them.

use expect_test::{Expect, expect};
use fo_decomposer::{Rule, Rules};

use crate::common::{assert_steps, derive, query, sentence};

/// The first step by `rule` in the derivation of `formula`.
fn check(rules: Rules, rule: Rule, formula: &str, expected: Expect) {
    let text = format!("solve {formula};");
    let derivation = derive(rules, &text);
    assert_steps(&query(&text), &derivation, &text);
    let step = derivation.steps.iter().find(|step| step.rule == rule).expect("the rule is applied");
    expected.assert_eq(&format!("{}\n{}\n{}", sentence(step), step.before, step.after));
}

fn five(number: u8, formula: &str, expected: Expect) {
    check(Rules::Five, Rule::Numbered(number), formula, expected);
}

fn six(number: u8, formula: &str, expected: Expect) {
    check(Rules::Six, Rule::Numbered(number), formula, expected);
}

#[test]
fn rule_1_of_the_5() {
    five(
        1,
        "x = f(y) & ~exists z. true",
        expect![[r#"
        Since ~(exists z. true) is false, the negation around it is true.
        ~(x = f(y) & ~(exists z. true))
        true"#]],
    );
}

#[test]
fn rule_2_of_the_5() {
    five(
        2,
        "exists y. x = f(y) & x = g(y) & y != x",
        expect![[r#"
        The block is false, so its negation is true.
        ~(exists y. false & ~(y = x))
        true"#]],
    );
}

#[test]
fn rule_3_of_the_5() {
    five(
        3,
        "exists y. y = f(x) & y != z",
        expect![[r#"
        Move y into the negation below: y = f(x) has exactly one solution.
        ~(exists y. y = f(x) & ~(y = z))
        ~~(exists y. y = f(x) & y = z)"#]],
    );
    five(
        3,
        "exists y: num. 2*y = x + 1 & y != 3",
        expect![[r#"
        Solving the block turns 2*y = x + 1 into y = x/2 + 1/2. Move y into the negation below: y = x/2 + 1/2 has exactly one solution.
        ~(exists y: num. 2*y = x + 1 & ~(y = 3))
        ~~(exists y: num. y = x/2 + 1/2 & y = 3)"#]],
    );
}

#[test]
fn rule_4_of_the_5() {
    five(
        4,
        "exists y. y != x & x != z & ~exists u. y = f(u)",
        expect![[r#"
            Eliminate y: of infinitely many choices, some satisfy none of y = x and (exists u. y = f(u)).
            ~(exists y. ~(y = x) & ~(x = z) & ~(exists u. y = f(u)))
            ~~(x = z)"#]],
    );
}

#[test]
fn rule_5_of_the_5() {
    five(
        5,
        "x != z & forall y. x = f(y) -> y = z",
        expect![[r#"
        Either (exists y. x = f(y)) fails, or it holds together with y = z. There is at most one choice of y.
        ~(~(x = z) & ~(exists y. x = f(y) & ~(y = z)))
        ~(~(x = z) & ~(exists y. x = f(y))) & ~(exists y. x = f(y) & y = z & ~(x = z))"#]],
    );
}

#[test]
fn rule_1_of_the_6() {
    six(
        1,
        "x < y & ~exists z. y < z",
        expect![[r#"
        Since ~true is false, the negation around it is true.
        ~(x < y & ~true)
        true"#]],
    );
}

#[test]
fn rule_2_of_the_6() {
    six(
        2,
        "exists z. x < z & z < x & z != y",
        expect![[r#"
        The block is false, so its negation is true.
        ~(exists z. false & ~(z = y & num(z) & num(y)))
        true"#]],
    );
}

#[test]
fn rule_3_of_the_6() {
    six(
        3,
        "exists z: num. z = x & x < y & ~(y < z)",
        expect![[r#"
        Move z into the negation below: z = x has exactly one solution.
        ~(exists z: num. z = x & x < y & ~(y < z))
        ~(x < y & ~(exists z: num. z = x & y < z))"#]],
    );
}

#[test]
fn rule_4_of_the_6() {
    six(
        4,
        "num(x) & num(y) & ~(x < y)",
        expect![[r#"
        Negate x < y: that gives y < x or x = y.
        ~~(x < y)
        ~(y < x) & ~(x = y)"#]],
    );
    six(
        4,
        "~exists y. x = f(y) & 0 < y",
        expect![[r#"
        Negate 0 < y: either (exists y. x = f(y) & num(y)) fails, or it holds together with y < 0 or y = 0. The block rules out arbre(y).
        ~~(exists y. x = f(y) & 0 < y & num(y) & arbre(x))
        ~~(exists y. x = f(y) & num(y) & arbre(x)) & ~(exists y. x = f(y) & num(y) & arbre(x) & y < 0) & ~(exists y. x = f(y) & num(y) & arbre(x) & y = 0)"#]],
    );
}

#[test]
fn rule_5_of_the_6() {
    six(
        5,
        "exists j. 0 < j & j < x",
        expect![[r#"
        Eliminate j: 0 < j and j < x give 0 < x.
        ~(exists j: num. 0 < j & j < x)
        ~(0 < x)"#]],
    );
    six(
        5,
        "exists j. y < j & j < x & j != 1 & x != 2",
        expect![[r#"
            Eliminate j: y < j and j < x give y < x. That leaves infinitely many choices of j, so some do not satisfy j = 1.
            ~(exists j: num. y < j & j < x & ~(j = 1) & ~(x = 2))
            ~(y < x & ~(x = 2))"#]],
    );
}

#[test]
fn rule_6_of_the_6() {
    six(
        6,
        "forall y. x = f(y) & 0 < y -> y = 1",
        expect![[r#"
        Either (exists y. x = f(y) & 0 < y) fails, or it holds together with y = 1. There is at most one choice of y.
        ~~(exists y. x = f(y) & 0 < y & num(y) & arbre(x) & ~(y = 1 & num(y)))
        ~~(exists y. x = f(y) & 0 < y & num(y) & arbre(x)) & ~(exists y. x = f(y) & 0 < y & num(y) & arbre(x) & y = 1)"#]],
    );
}

#[test]
fn a_shortcut_has_no_number() {
    let shortcut = |formula: &str, expected| check(Rules::Six, Rule::Simplification, formula, expected);
    let large = |formula| format!("({formula}) | w = {}w{}", "f(".repeat(40), ")".repeat(40));
    shortcut(
        "x = f(y) & x = g(y) & y != x",
        expect![[r#"
        The block is false: x = f(y) and x = g(y) contradict each other.
        x = f(y) & x = g(y)
        false"#]],
    );
    shortcut(
        "x != f(y) & x != f(y)",
        expect![[r#"
        This negation repeats an earlier one.
        ~(x = f(y))
        true"#]],
    );
    shortcut(
        &large("x = f(y) & ~exists z. x = f(z)"),
        expect![[r#"
        The block implies (exists z. x = f(z)) and also denies it, so the negation is true.
        ~(x = f(y) & ~(exists z. x = f(z)))
        true"#]],
    );
    shortcut(
        &large("x = f(y) & x != g(y)"),
        expect![[r#"
        The block already rules out x = g(y).
        ~(x = f(y) & ~(x = g(y)))
        ~(x = f(y))"#]],
    );
    shortcut(
        "exists x: num. x < 0 | 1 < x",
        expect![[r#"
        Split into cases: x < 0 or 1 < x.
        ~(exists x: num. ~(~(x < 0) & ~(1 < x)))
        ~(exists x: num. x < 0) & ~(exists x: num. 1 < x)"#]],
    );
}

#[test]
fn a_small_tautology_is_left_to_the_rules() {
    let derivation = derive(Rules::Five, "solve x = y | x != y;");
    let labels: Vec<String> = derivation.steps.iter().map(|step| step.rule.label()).collect();
    expect!["normalise, rule 5, conclude, check, rule 5, rule 3, rule 3, rule 1"].assert_eq(&labels.join(", "));
}
