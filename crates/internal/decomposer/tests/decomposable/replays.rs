//! The thesis's worked examples. `UPDATE_EXPECT=1` rewrites the snapshots.

use expect_test::expect_file;
use fo_decomposer::{Derivation, Rule, Rules, Verdict};

use crate::common::{assert_steps, derive, query, transcript};

/// The derivation of `text`, whose steps are checked.
fn replay(rules: Rules, text: &str) -> Derivation {
    let derivation = derive(rules, text);
    assert_steps(&query(text), &derivation, text);
    derivation
}

fn numbers(derivation: &Derivation) -> Vec<u8> {
    let number = |rule: Rule| if let Rule::Numbered(number) = rule { Some(number) } else { None };
    derivation.steps.iter().filter_map(|step| number(step.rule)).collect()
}

#[test]
fn example_2_4_4_1() {
    let text = "solve exists x. forall y. (exists z w v. y = f(z) & y = f(x) & w = g(z, v)) | (x = f(y) & x = f(x));";
    let derivation = replay(Rules::Five, text);
    assert_eq!((numbers(&derivation), derivation.verdict), (vec![3, 4, 4, 4, 1], Verdict::False));
    expect_file!["snapshots/2.4.4.1.txt"].assert_eq(&transcript(&derivation));
}

#[test]
fn example_2_4_4_2() {
    let text = "solve exists x. forall y. (exists z. y = f(z) & z = x) | (x = f(y) & y = x) | ~(x = f(y));";
    let derivation = replay(Rules::Five, text);
    assert_eq!((numbers(&derivation), derivation.verdict), (vec![5, 4, 1], Verdict::True));
    expect_file!["snapshots/2.4.4.2.txt"].assert_eq(&transcript(&derivation));
}

/// The thesis also lists the two typings in which `v` is a tree, and the case `arbre(x)` of rule 4.
/// It removes each by rules 5 and 2.
#[test]
fn example_3_4_5() {
    let text = "solve ~(exists y. forall x v. exists z. y = f(z) & y = f(x) & v < z & ~num(y) & num(z));";
    let derivation = replay(Rules::Six, text);
    assert_eq!((numbers(&derivation), derivation.verdict), (vec![5, 2, 5, 4, 5, 1], Verdict::True));
    expect_file!["snapshots/3.4.5.txt"].assert_eq(&transcript(&derivation));
}
