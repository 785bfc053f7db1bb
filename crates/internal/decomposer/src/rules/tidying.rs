//! Steps beside the rules. The thesis does without them, but the formulas would grow much faster.

use super::shared::joined;
use super::{Account, Rewrite};
use crate::derivation::Rule;
use crate::syntax::{Block, Working};
use crate::theory::Decomposable;

/// `¬(∃x̄ α ∧ φ)  ⟹  ¬(∃x̄ false ∧ φ)`, for a block whose solved form is `false`. Rule 2 comes next.
///
/// Where `φ` is empty this is a case of the `solving` rule. Otherwise the thesis would solve `φ` first, in vain.
pub fn contradiction(formula: &Working, solving: Rule) -> Rewrite {
    let (rule, variables) = match formula.children.is_empty() {
        true => (solving, Vec::new()),
        false => (Rule::Simplification, formula.block.variables.clone()),
    };
    let result = vec![Working::new(Block { variables, ..Block::contradiction() }, formula.children.clone())];
    Rewrite { rule, result, account: Account::Contradiction }
}

/// `φ ∧ φ  ⟹  φ`
pub fn repetition(formula: &Working, earlier: &[Working]) -> Option<Rewrite> {
    let rewrite = Rewrite { rule: Rule::Simplification, result: Vec::new(), account: Account::Repetition };
    earlier.contains(formula).then_some(rewrite)
}

/// `¬(∃x̄ α ∧ φ ∧ ¬(∃ȳ' β'))  ⟹  true`, where solving `α ∧ β'` only defines `ȳ'`, so that `α` implies the child's block.
///
/// The rules would find this out once the free variables are quantified, and would carry the formula until then.
pub fn implied_child(theory: &dyn Decomposable, formula: &Working) -> Option<Rewrite> {
    let candidates: Vec<&Working> = formula.children.iter().filter(|child| child.children.is_empty()).collect();
    if candidates.is_empty() {
        return None;
    }
    let around = Block { variables: Vec::new(), atoms: formula.block.atoms.clone() };
    let said = |block: &Block| theory.decompose(block).map(|parts| joined(&parts.first, &parts.second));
    let known = said(&around)?.atoms;
    let is_implied = |child: &&Block| {
        said(&joined(&around, child)).is_some_and(|both| both.atoms.iter().all(|atom| known.contains(atom)))
            && theory.decompose(child).is_some_and(|parts| parts.second.is_trivial())
    };
    let child = candidates.into_iter().map(|child| &child.block).find(is_implied)?;
    Some(Rewrite { rule: Rule::Simplification, result: Vec::new(), account: Account::Implied(child.clone()) })
}

/// `¬(∃x̄ α ∧ φ ∧ ¬(∃ȳ β))  ⟹  ¬(∃x̄ α ∧ φ)`, where `α ∧ β` is false. It is for formulas that are otherwise solved.
pub fn needless_children(theory: &dyn Decomposable, formula: &Working) -> Option<Rewrite> {
    let is_needed = |child: &Working| theory.decompose(&joined(&formula.block, &child.block)).is_some();
    let (needed, needless): (Vec<Working>, Vec<Working>) = formula.children.iter().cloned().partition(is_needed);
    (!needless.is_empty()).then(|| Rewrite {
        rule: Rule::Simplification,
        result: vec![Working::new(formula.block.clone(), needed)],
        account: Account::Needless(needless.into_iter().map(|child| child.block).collect()),
    })
}
