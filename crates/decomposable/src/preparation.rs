//! From normalised formulas to working formulas (properties 2.3.2.2 and 3.3.2.2).

use crate::budget;
use crate::syntax::{Atom, Block, Working, conjoin};
use crate::theory::Decomposable;

/// Drops each `num(x)`, for a theory in which everything is a number.
pub fn without_sorts(formula: &mut Working) {
    formula.block.atoms.retain(|atom| !matches!(atom, Atom::Num(_)));
    formula.children.iter_mut().for_each(without_sorts);
}

/// `¬(∃x̄ (α₁ ∨ α₂) ∧ φ)` is `¬(∃x̄ α₁ ∧ φ) ∧ ¬(∃x̄ α₂ ∧ φ)`, so each case of a block gets a copy of its formula.
pub fn working_formulas(theory: &dyn Decomposable, normalised: &[Working], around: &[Atom]) -> Vec<Working> {
    let (mut working, mut size) = (Vec::new(), 0);
    for formula in normalised {
        for case in theory.cases(&formula.block.atoms, around) {
            let children = working_formulas(theory, &formula.children, &[around, &case].concat());
            let copy =
                Working::new(Block { variables: formula.block.variables.clone(), atoms: conjoin(&case) }, children);
            size += copy.size();
            budget::allow_size(size);
            working.push(copy);
        }
    }
    working
}
