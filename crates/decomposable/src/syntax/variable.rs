//! Variables, their order `≻`, and fresh names.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use fo_logic::{Name, Term, is_auxiliary};

/// A variable. Of two, the greater is the one that the query binds further inside, or else names first.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable {
    depth: usize,
    position: Reverse<usize>,
    name: Name,
}

impl Variable {
    pub fn name(&self) -> &Name {
        &self.name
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

/// Makes variables, each under a name that no other has.
#[derive(Debug, Default)]
pub struct Names {
    given: HashSet<Name>,
    /// Names that only the variable which the user called so may have.
    reserved: HashSet<Name>,
    /// The last number that was put after each stem.
    numbers: HashMap<String, usize>,
}

impl Names {
    pub fn reserve(&mut self, name: &Name) {
        self.reserved.insert(name.clone());
    }

    /// A variable that is bound under `depth` negations. It keeps the user's name, if that is still free.
    pub fn declare(&mut self, name: &Name, depth: usize) -> Variable {
        if is_auxiliary(name) {
            return self.invent(depth);
        }
        let name = if self.given.insert(name.clone()) { name.clone() } else { self.numbered(name) };
        Variable { depth, position: Reverse(self.given.len()), name }
    }

    /// A variable to stand for a subterm.
    pub fn invent(&mut self, depth: usize) -> Variable {
        let name = self.numbered("u");
        Variable { depth, position: Reverse(self.given.len()), name }
    }

    /// A variable to replace `variable`, at its place in the order.
    pub fn copy(&mut self, variable: &Variable) -> Variable {
        Variable { name: self.numbered(&variable.name), ..variable.clone() }
    }

    fn numbered(&mut self, like: &str) -> Name {
        let stem = like.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'');
        let number = self.numbers.entry(stem.to_owned()).or_default();
        loop {
            *number += 1;
            let name = Name::from(format!("{stem}{number}"));
            if !self.reserved.contains(&name) && self.given.insert(name.clone()) {
                return name;
            }
        }
    }
}
