//! The theory `Eq` (2.2.3): infinitely many individuals, and nothing but `=`.

use super::gauss;
use crate::syntax::{Atom, Domain, Order, Variable};
use crate::theory::{Flexible, InfinitelyDecomposable, Theory, Title};

/// Equations between variables (property 2.2.3.4).
///
/// It is flexible, with no relation to negate or project. So its decomposition is that of every flexible theory.
#[derive(Clone, Copy, Debug)]
pub struct Equality;

impl Theory for Equality {
    fn title(&self) -> Title {
        Title { name: "equality", section: "2.2.3" }
    }

    fn admits(&self, atom: &Atom) -> bool {
        matches!(atom, Atom::False | Atom::Equal(..))
    }

    /// Any infinite set is a model.
    fn domains(&self) -> &[Domain] {
        &[Domain::Values, Domain::Numbers]
    }
}

impl Flexible for Equality {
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

/// Without relations, a second part is `∃x̄ true` (property 2.2.3.3).
impl InfinitelyDecomposable for Equality {}
