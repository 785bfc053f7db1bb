//! The 6 rules for zero-infinitely decomposable theories (3.3.3). Rules 1, 2, 3 and 6 are in [`shared`](super::shared).

use super::shared::{arranged_like, children_without, joined, lift, rule_1, rule_3, split};
use super::{Account, Elimination, Rewrite};
use crate::derivation::Rule;
use crate::syntax::{Atom, Block, Names, Working};
use crate::theory::{Decomposition, ZeroInfinitelyDecomposable};

type Theory<'a> = &'a dyn ZeroInfinitelyDecomposable;

/// Each rule relies on those before it having failed. After rule 6 no child has children, after rule 3 the third
/// part is empty, and after rule 4 every child is in `A'`.
pub fn next(theory: Theory, formula: &Working, parts: &Decomposition, names: &mut Names) -> Option<Rewrite> {
    rule_1(formula)
        .or_else(|| lift(6, formula, names))
        .or_else(|| rule_3(formula, parts))
        .or_else(|| rule_4(theory, formula, names))
        .or_else(|| rule_5(theory, formula, parts))
}

/// ```text
/// ¬(∃x̄ α ∧ φ ∧ ¬(∃ȳ' β' ∧ β''))  ⟹  ¬(∃x̄ α ∧ φ ∧ ¬(∃ȳ' β'))  ∧  ⋀ ¬(∃x̄ȳ' α ∧ β' ∧ βᵢ'' ∧ φ)
/// ```
///
/// Here `¬β''` is `⋁ βᵢ''`. The child holds if `β'` has no solution, or if its only one fails `β''`.
/// A case whose block is false is left out at once, where the thesis removes it next by rules 5 and 2.
fn rule_4(theory: Theory, formula: &Working, names: &mut Names) -> Option<Rewrite> {
    let (position, parts) = formula.children.iter().enumerate().find_map(|(position, child)| {
        let parts = theory.decompose(&child.block)?;
        (!parts.second.atoms.is_empty()).then_some((position, parts))
    })?;
    let first = arranged_like(&formula.children[position].block, parts.first.clone());
    let exception = |case: &Vec<Atom>| joined(&first, &Block { variables: Vec::new(), atoms: case.clone() });
    let is_possible = |case: &Vec<Atom>| theory.decompose(&joined(&formula.block, &exception(case))).is_some();
    let (possible, impossible): (Vec<_>, Vec<_>) =
        theory.negate(&parts.second.atoms).into_iter().partition(is_possible);
    let result = split(formula, position, first.clone(), possible.iter().map(exception).collect(), names);
    Some(Rewrite { rule: Rule::Numbered(4), result, account: Account::Negated { parts, possible, impossible } })
}

/// `¬(∃x̄ α ∧ ⋀_{i∈I} ¬(∃ȳᵢ' βᵢ'))  ⟹  ¬(∃x̄' α' ∧ α''* ∧ ⋀_{i∈I'} ¬(∃ȳᵢ' βᵢ'))`, unless that changes nothing.
///
/// Here `α''*` is `∃x̄'' α''` without its quantifier. Where it holds, each variable of the second part has infinitely
/// many values, so the children that mention one go as in rule 4 of the 5 (property 3.1.0.4).
fn rule_5(theory: Theory, formula: &Working, parts: &Decomposition) -> Option<Rewrite> {
    let mut second = parts.second.atoms.clone();
    let mut eliminations = Vec::new();
    for variable in parts.second.variables.iter().rev() {
        let after = theory.eliminate(variable, &second).unwrap_or(vec![Atom::False]);
        let before = std::mem::replace(&mut second, after.clone());
        eliminations.push(Elimination { variable: variable.clone(), before, after });
        if second.contains(&Atom::False) {
            break;
        }
    }
    let block = arranged_like(&formula.block, joined(&parts.first, &Block { variables: Vec::new(), atoms: second }));
    if block == formula.block {
        return None;
    }
    let (kept, dropped) = children_without(formula, &parts.second.variables);
    let account = Account::Eliminated { parts: parts.clone(), eliminations, dropped };
    Some(Rewrite { rule: Rule::Numbered(5), result: vec![Working::new(block, kept)], account })
}
