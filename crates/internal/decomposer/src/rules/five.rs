//! The 5 rules for infinitely decomposable theories (2.3.3). Rules 1, 2, 3 and 5 are in [`shared`](super::shared).

use super::shared::{arranged_like, children_without, lift, rule_1, rule_3};
use super::{Account, Rewrite};
use crate::derivation::Rule;
use crate::syntax::{Names, Working};
use crate::theory::Decomposition;

/// Each rule relies on those before it having failed. After rule 5, for one, every child is `¬(∃ȳ' β')` with `A'`'s form.
pub fn next(formula: &Working, parts: &Decomposition, names: &Names) -> Option<Rewrite> {
    rule_1(formula)
        .or_else(|| lift(5, formula, names))
        .or_else(|| rule_3(formula, parts))
        .or_else(|| rule_4(formula, parts))
}

/// `¬(∃x̄ α ∧ ⋀_{i∈I} ¬(∃ȳᵢ' βᵢ'))  ⟹  ¬(∃x̄' α' ∧ ⋀_{i∈I'} ¬(∃ȳᵢ' βᵢ'))`, unless `∃x̄ α` is in `A'` already.
///
/// A variable of the second part has infinitely many values. A child that mentions it excludes one value or one
/// root, so all such children can be satisfied at once, and they go with it (property 2.1.2.2).
fn rule_4(formula: &Working, parts: &Decomposition) -> Option<Rewrite> {
    let block = arranged_like(&formula.block, parts.first.clone());
    if block == formula.block {
        return None;
    }
    let (kept, dropped) = children_without(formula, &parts.second.variables);
    let account = Account::Eliminated { parts: parts.clone(), eliminations: Vec::new(), dropped };
    Some(Rewrite { rule: Rule::Numbered(4), result: vec![Working::new(block, kept)], account })
}
