//! Variables and their order `≻`.

use std::cmp::Reverse;
use std::collections::HashMap;

use fo_core::{Name, Term, auxiliary, is_auxiliary};

/// A variable. Of two, the greater is the one that is bound further inside, or else stands for a subterm,
/// or else is named first.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable {
    depth: usize,
    invented: bool,
    position: Reverse<usize>,
    name: Name,
}

impl Variable {
    pub fn name(&self) -> &Name {
        &self.name
    }

    /// Another variable, at the same place in the order.
    pub(crate) fn named(&self, name: Name) -> Variable {
        Variable { name, ..self.clone() }
    }

    pub(crate) fn term(&self) -> Term {
        Term::Var(self.name.clone())
    }
}

/// The order `≻` in which one block is solved. Every decomposition needs its quantified variables above its free ones.
#[derive(Clone, Debug, Default)]
pub struct Order {
    tiers: HashMap<Variable, usize>,
    highest: usize,
}

impl Order {
    /// The same order, with `variables` moved above all others.
    pub fn raising<'a>(mut self, variables: impl IntoIterator<Item = &'a Variable>) -> Order {
        self.highest += 1;
        self.tiers.extend(variables.into_iter().map(|variable| (variable.clone(), self.highest)));
        self
    }

    pub fn greatest<'a>(&self, variables: impl IntoIterator<Item = &'a Variable>) -> Option<&'a Variable> {
        variables.into_iter().max_by_key(|variable| (self.tiers.get(variable), *variable))
    }
}

/// Makes the variables of one query.
#[derive(Debug, Default)]
pub struct Variables {
    count: usize,
}

impl Variables {
    /// A variable that is bound under `depth` negations.
    pub fn declare(&mut self, name: &Name, depth: usize) -> Variable {
        self.count += 1;
        Variable { depth, invented: is_auxiliary(name), position: Reverse(self.count), name: name.clone() }
    }

    /// A variable to stand for a subterm. It gets a name when the whole formula is known.
    pub fn invent(&mut self, depth: usize) -> Variable {
        self.declare(&auxiliary("u", 0), depth)
    }
}
