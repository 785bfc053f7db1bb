//! How a theory of numbers speaks of free variables that might be trees.

use fo_core::Formula;

use crate::syntax::{Atom, Variable};

/// What a query says when its undeclared free variables are not all numbers. The rules then look at numbers only.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    pub variables: Vec<Variable>,
    /// `x < y` is false of a tree, and `x < y -> x != y` is true.
    pub otherwise: bool,
}

impl Frame {
    /// The formula that agrees with `inner` on numbers, and with the query elsewhere.
    pub fn around(&self, inner: Formula) -> Formula {
        let mut tests: Vec<Formula> = self.tests().iter().map(Atom::formula).collect();
        match inner {
            _ if tests.is_empty() => inner,
            Formula::Bool(value) if value == self.otherwise => inner,
            Formula::Bool(true) => Formula::all(tests),
            Formula::Bool(false) => !Formula::all(tests),
            _ if self.otherwise => Formula::all(tests).implies(inner),
            _ => {
                tests.extend(if let Formula::And(parts) = inner { parts } else { vec![inner] });
                Formula::And(tests)
            }
        }
    }

    fn tests(&self) -> Vec<Atom> {
        self.variables.iter().cloned().map(Atom::Num).collect()
    }
}
