//! Sorts. A binder keeps its plain sort, and what is left of a sort such as `1..9` becomes a guard.

use fo_core::rewrite::sort_test;
use fo_core::{Argument, Binder, Call, Domain, Formula, Sort, Term, auxiliary};
use fo_parser::ast;

use super::all;
use crate::builtin::Builtin;
use crate::header::name_of;
use crate::semantics::{Meaning, Semantics};

impl Semantics {
    /// The binders with their plain sorts, and the guards that say the rest of their sorts. An inferred sort is
    /// only a hint, except for `prop`: no other sort is assumed from use.
    pub fn binders(&self, binders: &[ast::Binder]) -> Option<(Vec<Binder>, Vec<Formula>)> {
        let mut guards = Vec::new();
        let lowered = all(binders.iter().enumerate().map(|(position, binder)| {
            let Meaning::Variable(variable) = self.meaning(&binder.name) else { return None };
            let variable = &self.variables[variable];
            let name = if variable.wildcard { auxiliary("unnamed", position) } else { variable.name.clone() };
            if variable.guarded {
                guards.push(self.membership(Term::Var(name.clone()), &binder.domain()?)?);
            }
            let unwritten = if variable.sort() == Sort::Prop { Sort::Prop } else { Sort::Any };
            Some(Binder::new(name, variable.declared.unwrap_or(unwritten)))
        }))?;
        Some((lowered, guards))
    }

    /// The atom that says that `term` lies in `domain`.
    pub(super) fn membership(&self, term: Term, domain: &ast::Domain) -> Option<Formula> {
        Some(match domain {
            ast::Domain::Set(elements) => Formula::member(term, Domain::Set(self.terms(elements)?)),
            ast::Domain::Range { low, high } => {
                Formula::member(term, Domain::Range(Box::new(self.term(low)?), Box::new(self.term(high)?)))
            }
            ast::Domain::Named(name) => match (self.builtin(name), self.meaning(name)) {
                (Some(Builtin::Nat), _) => Formula::member(term, Domain::Nat),
                (Some(_), _) => Formula::is_int(term),
                (_, Meaning::Sort(sort)) => {
                    sort_test(sort, term.clone()).unwrap_or_else(|| Formula::member(term, Domain::Any))
                }
                _ => Formula::Call(Call { name: name_of(name), index: None, arguments: vec![Argument::Term(term)] }),
            },
        })
    }
}
