//! A flexible theory is decomposable without any trees.
//!
//! The thesis makes this construction three times, in the proofs of 2.2.3.4, 2.2.3.12 and 3.2.4.8.
//! It uses nothing but the conditions of definition 4.2.1.4, so it is written once.

use crate::budget;
use crate::syntax::{Atom, Block, Order, Variable};
use crate::theory::{Decomposable, Decomposition, Flexible, ZeroInfinitelyDecomposable};

impl<T: Flexible> Decomposable for T {
    fn cases(&self, flat: &[Atom], _: &[Atom]) -> Vec<Vec<Atom>> {
        vec![flat.iter().map(Atom::among_numbers).collect()]
    }

    /// An equation with a free leader has only free variables, and goes first. One with a quantified leader
    /// defines it, and goes third. The relations and the other quantified variables go second.
    fn decompose(&self, block: &Block) -> Option<Decomposition> {
        let mut parts = Decomposition::default();
        for atom in self.format(&block.atoms, &Order::default().raising(&block.variables))? {
            let part = match atom.leader() {
                Some(leader) if block.variables.contains(leader) => &mut parts.third,
                Some(_) => &mut parts.first,
                None => &mut parts.second,
            };
            part.atoms.push(atom);
        }
        let is_leader = |variable: &Variable| parts.third.atoms.iter().any(|atom| atom.leader() == Some(variable));
        (parts.third.variables, parts.second.variables) = block.variables.iter().cloned().partition(is_leader);
        Some(parts)
    }
}

impl<T: Flexible> ZeroInfinitelyDecomposable for T {
    /// Some relation is the first to fail. So no two cases overlap, which keeps their number down later.
    fn negate(&self, second: &[Atom]) -> Vec<Vec<Atom>> {
        if budget::is_too_large(second.len() * second.len()) {
            return Vec::new();
        }
        let mut cases = Vec::new();
        for (position, relation) in second.iter().enumerate() {
            let earlier = &second[..position];
            cases.extend(self.alternatives(relation).into_iter().map(|failure| [earlier, &[failure]].concat()));
        }
        cases
    }

    fn eliminate(&self, variable: &Variable, second: &[Atom]) -> Option<Vec<Atom>> {
        self.project(variable, second)
    }
}
