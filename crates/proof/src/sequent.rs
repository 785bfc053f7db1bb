//! Cut-free proofs in LK0. One is a tableau upside down: `+` claims on the left, `-` on the right.

use crate::{Prop, Signed, Tableau};

/// A sequent with its proof.
#[derive(Clone, Debug)]
pub struct Sequent {
    /// The formulas on the left hold; those on the right do not.
    pub formulas: Vec<Signed>,
    /// The formula that the rule introduces. With no premises, the one that makes it an axiom.
    pub principal: Signed,
    pub premises: Vec<Sequent>,
}

pub(crate) fn of(tableau: &Tableau, goal: Prop) -> Sequent {
    convert(tableau, vec![Signed { prop: goal, holds: false }])
}

fn convert(tableau: &Tableau, formulas: Vec<Signed>) -> Sequent {
    let premises = tableau.branches.iter().map(|(added, below)| {
        let mut kept: Vec<Signed> = formulas.iter().copied().filter(|claim| *claim != tableau.principal).collect();
        for claim in added {
            if !kept.contains(claim) {
                kept.push(*claim);
            }
        }
        convert(below, kept)
    });
    Sequent { premises: premises.collect(), principal: tableau.principal, formulas }
}
