//! The theory `T_ad` (4.3.1): the rationals with `+`, `-`, `0`, `1` and `<`.

use super::fourier;
use crate::syntax::{Atom, Order, Variable};
use crate::theory::{Flexible, Theory, Title};

/// Linear equations and strict inequalities. Property 4.3.2.2 shows that it is flexible.
#[derive(Clone, Copy, Debug)]
pub struct OrderedAdditiveRationals;

impl Theory for OrderedAdditiveRationals {
    fn title(&self) -> Title {
        Title { name: "ordered additive rationals", section: "4.3.1" }
    }

    fn admits(&self, atom: &Atom) -> bool {
        matches!(atom, Atom::False | Atom::Equal(..) | Atom::Equation(..) | Atom::Less(..))
    }
}

impl Flexible for OrderedAdditiveRationals {
    fn format(&self, atoms: &[Atom], order: &Order) -> Option<Vec<Atom>> {
        fourier::format(atoms, order)
    }

    fn alternatives(&self, relation: &Atom) -> Vec<Atom> {
        fourier::alternatives(relation)
    }

    fn project(&self, variable: &Variable, relations: &[Atom]) -> Option<Vec<Atom>> {
        fourier::eliminate(variable, relations)
    }
}
