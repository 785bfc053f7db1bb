//! Cut-free derivations in LK0 (section 3.3 of the notes). One is a tableau upside down: `+` claims on the left,
//! `-` on the right.

use indexmap::IndexSet;

use crate::props::{Prop, Signed};
use crate::tableau::{Fate, Tableau};

/// A sequent with its proof, or with the attempt at one.
#[derive(Clone, Debug)]
pub struct Inference {
    /// The formulas on the left hold; those on the right do not.
    pub formulas: Vec<Signed>,
    /// The formula that the rule introduces, or that makes the sequent an axiom.
    pub principal: Signed,
    /// What replaces the variable, if the principal formula is quantified.
    pub witness: Option<Prop>,
    pub premises: Vec<Inference>,
    pub fate: Fate,
}

/// The derivation of the sequent that has the `claims` above `tableau`.
pub(crate) fn of(tableau: &Tableau, claims: IndexSet<Signed>) -> Inference {
    let formulas: Vec<Signed> = claims.into_iter().collect();
    let premises = tableau.branches.iter().map(|(added, below)| {
        let kept = formulas.iter().filter(|claim| **claim != tableau.principal);
        of(below, kept.chain(added).copied().collect())
    });
    let Tableau { principal, witness, fate, .. } = *tableau;
    Inference { premises: premises.collect(), principal, witness, fate, formulas }
}
