//! Sorts. A binder keeps its plain sort, and what is left of a sort such as `1..9` becomes guards.

use fo_core::rewrite::sort_test;
use fo_core::{Argument, Binder, Call, Formula, Rational, Relation, Sort, Term};
use fo_parser::ast::{self, Domain};

use super::state::{Lowering, Values, all};
use crate::builtin::Builtin;
use crate::header::name_of;
use crate::semantics::Meaning;

impl Lowering<'_> {
    /// The binders and their guards, the `int` tests first. An inferred sort is only a hint, except for
    /// `prop`: no other sort is assumed from use.
    pub fn binders(&mut self, binders: &[ast::Binder]) -> Option<(Vec<Binder>, Vec<Formula>)> {
        let mut guards = Vec::new();
        let lowered = all(binders.iter().map(|binder| {
            let Meaning::Variable(variable) = self.semantics.meaning(&binder.name) else { return None };
            let variable = &self.semantics.variables[variable];
            let name = if variable.wildcard { self.auxiliary("_") } else { variable.name.clone() };
            if variable.guarded {
                guards.extend(self.membership(Term::Var(name.clone()), &binder.domain()?)?);
            }
            let unwritten = if variable.sort() == Sort::Prop { Sort::Prop } else { Sort::Any };
            Some(Binder::new(name, variable.declared.unwrap_or(unwritten)))
        }))?;
        guards.sort_by_key(|guard| guard.as_int_test().is_none());
        Some((lowered, guards))
    }

    /// The conjuncts that say that `term` lies in `domain`.
    pub fn membership(&mut self, term: Term, domain: &Domain) -> Option<Vec<Formula>> {
        Some(match domain {
            Domain::Set(elements) => {
                let equations = all(elements.iter().map(|element| {
                    let (element, values) = self.valued(element)?;
                    Some(values.around(Formula::compare(term.clone(), Relation::Eq, element)))
                }))?;
                vec![Formula::any(equations)]
            }
            Domain::Range { low, high } => {
                let mut values = Values::default();
                let (low, high) = (self.term(low, &mut values)?, self.term(high, &mut values)?);
                let between = Formula::Compare(low, vec![(Relation::Le, term.clone()), (Relation::Le, high)]);
                vec![Formula::is_int(term), values.around(between)]
            }
            Domain::Named(name) => match (self.semantics.builtin(name), self.semantics.meaning(name)) {
                (Some(Builtin::Nat), _) => {
                    let sign = Formula::compare(term.clone(), Relation::Ge, Term::Number(Rational::ZERO));
                    vec![Formula::is_int(term), sign]
                }
                (Some(_), _) => vec![Formula::is_int(term)],
                (_, Meaning::Sort(sort)) => {
                    let is_defined = || Formula::compare(term.clone(), Relation::Eq, term.clone());
                    vec![sort_test(sort, term.clone()).unwrap_or_else(is_defined)]
                }
                _ => vec![Formula::Call(Call {
                    name: name_of(name),
                    index: None,
                    arguments: vec![Argument::Term(term)],
                })],
            },
        })
    }
}
