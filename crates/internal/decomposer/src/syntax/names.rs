//! Names for variables, such that none hides another.
//!
//! The thesis gives every quantifier names of its own. Here two quantifiers may share a name unless one is inside the
//! other, so that most variables keep what the user called them, however often a rule copies them.

use std::collections::HashSet;

use fo_core::{Name, is_auxiliary};

use super::{Variable, Working};

#[derive(Debug, Default)]
pub struct Names {
    /// The user's variables, constants and definitions. No fresh name is one of them.
    reserved: HashSet<Name>,
    /// The variables around the formula at hand.
    around: HashSet<Name>,
}

impl Names {
    pub fn reserve(&mut self, name: &Name) {
        self.reserved.insert(name.clone());
    }

    /// Goes inside a quantifier.
    pub fn enter(&mut self, variables: &[Variable]) {
        self.around.extend(variables.iter().map(|variable| variable.name().clone()));
    }

    pub fn leave(&mut self, variables: &[Variable]) {
        for variable in variables {
            self.around.remove(variable.name());
        }
    }

    /// `variable` under a name that is not in use around the formula at hand, nor `is_taken` inside it.
    pub fn copy(&self, variable: &Variable, is_taken: impl Fn(&Name) -> bool) -> Variable {
        let unnamed = is_auxiliary(variable.name());
        let stem =
            if unnamed { "u" } else { variable.name().trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'') };
        let numbered = (1_usize..).map(|number| Name::from(format!("{stem}{number}")));
        let mut candidates =
            unnamed.then(|| Name::from(stem)).into_iter().chain(numbered).inspect(|_| fo_budget::count(1));
        let is_free = |name: &Name| !self.reserved.contains(name) && !self.around.contains(name) && !is_taken(name);
        variable.named(candidates.find(is_free).expect("there are enough numbers"))
    }

    /// Step 4 of property 2.3.1.3: renames each variable of `formula` that has no name, or would hide another.
    pub fn set_apart(&mut self, formula: &mut Working) {
        for mut variable in formula.block.variables.clone() {
            if is_auxiliary(variable.name()) || self.around.contains(variable.name()) {
                let copy = self.copy(&variable, |_| false);
                formula.rename(&variable, &copy);
                variable = copy;
            }
            self.enter(&[variable]);
        }
        formula.children.iter_mut().for_each(|child| self.set_apart(child));
        self.leave(&formula.block.variables);
    }
}
