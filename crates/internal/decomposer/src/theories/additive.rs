//! The theory `Ra` (2.2.3): the rationals with `+`, `-`, `0` and `1`.

use super::gauss;
use crate::syntax::{Atom, Order, Variable};
use crate::theory::{Flexible, InfinitelyDecomposable, Theory, Title};

/// Linear equations (property 2.2.3.12). Like [`Equality`](crate::Equality), it is flexible without relations.
#[derive(Clone, Copy, Debug)]
pub struct AdditiveRationals;

impl Theory for AdditiveRationals {
    fn title(&self) -> Title {
        Title { name: "additive rationals", section: "2.2.3" }
    }

    fn admits(&self, atom: &Atom) -> bool {
        matches!(atom, Atom::False | Atom::Equal(..) | Atom::Equation(..))
    }
}

impl Flexible for AdditiveRationals {
    fn format(&self, atoms: &[Atom], order: &Order) -> Option<Vec<Atom>> {
        gauss::solve(atoms, order)
    }

    fn alternatives(&self, _: &Atom) -> Vec<Atom> {
        Vec::new()
    }

    fn project(&self, _: &Variable, _: &[Atom]) -> Option<Vec<Atom>> {
        Some(Vec::new())
    }
}

/// A variable that leads no equation can be any rational (property 2.2.3.11).
impl InfinitelyDecomposable for AdditiveRationals {}
