//! Free variables.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Argument, Binder, Formula, Name, Sort, Term, TermSugar};

impl Formula {
    /// The free variables in order of appearance, each with [`Sort::Prop`] or [`Sort::Any`].
    pub fn free_variables(&self) -> Vec<Binder> {
        let mut walk = Walk::default();
        walk.formula(self);
        walk.found
    }
}

impl Term {
    /// As [`Formula::free_variables`].
    pub fn free_variables(&self) -> Vec<Binder> {
        let mut walk = Walk::default();
        walk.term(self);
        walk.found
    }
}

#[derive(Default)]
struct Walk<'a> {
    /// How many enclosing binders each name has.
    bound: FxHashMap<&'a Name, u32>,
    seen: FxHashSet<&'a Name>,
    found: Vec<Binder>,
}

impl<'a> Walk<'a> {
    fn name(&mut self, name: &'a Name, sort: Sort) {
        if self.bound.get(name).is_none_or(|count| *count == 0) && self.seen.insert(name) {
            self.found.push(Binder::new(name.clone(), sort));
        }
    }

    fn term(&mut self, term: &'a Term) {
        term.visit(&mut |term| match term {
            Term::Var(name) => self.name(name, Sort::Any),
            Term::Sugar(TermSugar::If(condition, ..)) => self.formula(condition),
            _ => {}
        });
    }

    fn argument(&mut self, argument: &'a Argument) {
        match argument {
            Argument::Term(term) => self.term(term),
            Argument::Formula(formula) => self.formula(formula),
        }
    }

    fn under(&mut self, names: impl Iterator<Item = &'a Name> + Clone, body: &'a Formula) {
        names.clone().for_each(|name| *self.bound.entry(name).or_default() += 1);
        self.formula(body);
        names.for_each(|name| *self.bound.entry(name).or_default() -= 1);
    }

    fn formula(&mut self, formula: &'a Formula) {
        match formula {
            Formula::Prop(name) => self.name(name, Sort::Prop),
            Formula::Call(call) => call.arguments.iter().for_each(|argument| self.argument(argument)),
            Formula::Quantified(_, binders, body) => self.under(binders.iter().map(|binder| &binder.name), body),
            Formula::Let(name, value, body) => {
                self.argument(value);
                self.under(std::iter::once(name), body);
            }
            _ if formula.is_atom() => formula.each_term(&mut |term| self.term(term)),
            _ => formula.each_part(&mut |part| self.formula(part)),
        }
    }
}
