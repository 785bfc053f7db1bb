//! Which variables of a block are numbers (definitions 3.4.3.5 and 4.2.2.6).

use std::collections::HashMap;

use crate::budget;
use crate::syntax::{Atom, Symbol, Variable, variables_of};

/// For each variable whose kind is known, whether it is a number.
#[derive(Clone, Debug, Default)]
pub struct Typing(HashMap<Variable, bool>);

impl Typing {
    /// All that `atoms` say of the kinds, or `None` if they are ill typed (rules 1 to 9 of property 4.2.2.12).
    pub fn of(atoms: &[Atom]) -> Option<Typing> {
        Typing::default().extended(atoms)
    }

    pub fn is_number(&self, variable: &Variable) -> Option<bool> {
        self.0.get(variable).copied()
    }

    /// `num(x)` or `arbre(x)` for each variable of `atoms` whose kind is known.
    pub fn constraints<'a>(&self, atoms: impl IntoIterator<Item = &'a Atom>) -> Vec<Atom> {
        let constraint = |x: &Variable| match self.is_number(x)? {
            true => Some(Atom::Num(x.clone())),
            false => Some(Atom::Arbre(x.clone())),
        };
        variables_of(atoms).into_iter().filter_map(constraint).collect()
    }

    /// Every well-typed way to give a kind to the remaining variables of `atoms`.
    pub fn completions(self, atoms: &[Atom]) -> Vec<Typing> {
        let variables = variables_of(atoms);
        let (mut complete, mut partial) = (Vec::new(), vec![self]);
        while let Some(typing) = partial.pop() {
            if budget::is_too_large((complete.len() + partial.len()) * (atoms.len() + variables.len())) {
                return Vec::new();
            }
            let Some(open) = variables.iter().find(|variable| typing.is_number(variable).is_none()) else {
                complete.push(typing);
                continue;
            };
            for is_number in [true, false] {
                let mut choice = typing.clone();
                choice.0.insert((*open).clone(), is_number);
                partial.extend(choice.extended(atoms));
            }
        }
        complete
    }

    fn extended(mut self, atoms: &[Atom]) -> Option<Typing> {
        loop {
            let known = self.0.len();
            atoms.iter().try_for_each(|atom| self.learn(atom))?;
            if self.0.len() == known {
                return Some(self);
            }
        }
    }

    fn learn(&mut self, atom: &Atom) -> Option<()> {
        budget::check().ok()?;
        match atom {
            Atom::False => None,
            Atom::Arbre(x) | Atom::Tree(x, Symbol::Named(_), _) => self.set([x], false),
            Atom::Num(_) | Atom::Equation(..) | Atom::Less(..) => self.set(atom.variables(), true),
            Atom::Equal(x, y) => match self.is_number(x).or(self.is_number(y)) {
                Some(is_number) => self.set([x, y], is_number),
                None => Some(()),
            },
            // The result of an operation is a number exactly if all its operands are.
            Atom::Tree(x, _, operands) => {
                let kinds: Vec<Option<bool>> = operands.iter().map(|operand| self.is_number(operand)).collect();
                if self.is_number(x) == Some(true) || kinds.iter().all(|kind| *kind == Some(true)) {
                    self.set(atom.variables(), true)
                } else if kinds.contains(&Some(false)) {
                    self.set([x], false)
                } else {
                    Some(())
                }
            }
        }
    }

    fn set<'a>(&mut self, variables: impl IntoIterator<Item = &'a Variable>, is_number: bool) -> Option<()> {
        let mut variables = variables.into_iter();
        variables.all(|variable| *self.0.entry(variable.clone()).or_insert(is_number) == is_number).then_some(())
    }
}
