//! The theory `T_ord` (3.2.4): a strict, total and dense order without ends.

use super::fourier;
use crate::syntax::{Atom, Order, Variable};
use crate::theory::{Flexible, Theory, Title};

/// `x = y` and `x < y` between variables (property 3.2.4.8).
///
/// The 5 rules are not enough for it: `∃x y < x ∧ x < z` has infinitely many solutions or none, as `y` and `z` lie.
#[derive(Clone, Copy, Debug)]
pub struct DenseOrder;

impl Theory for DenseOrder {
    fn title(&self) -> Title {
        Title { name: "dense order", section: "3.2.4" }
    }

    fn admits(&self, atom: &Atom) -> bool {
        match atom {
            Atom::False | Atom::Equal(..) => true,
            Atom::Less(left, right) => left.as_variable().is_some() && right.as_variable().is_some(),
            _ => false,
        }
    }
}

/// On atoms between variables, the steps for sums give atoms between variables again.
impl Flexible for DenseOrder {
    /// Property 3.2.4.6.
    fn format(&self, atoms: &[Atom], order: &Order) -> Option<Vec<Atom>> {
        fourier::format(atoms, order)
    }

    /// Property 3.2.4.2.
    fn alternatives(&self, relation: &Atom) -> Vec<Atom> {
        fourier::alternatives(relation)
    }

    /// Property 3.2.4.1.
    fn project(&self, variable: &Variable, relations: &[Atom]) -> Option<Vec<Atom>> {
        fourier::eliminate(variable, relations)
    }
}
