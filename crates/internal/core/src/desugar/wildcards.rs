//! `_` alone, for callers that are about to copy or move the terms of an atom.

use std::convert::Infallible;

use crate::walk::map_subterms;
use crate::{Argument, Binder, Formula, FormulaSugar, Sort, Term, TermSugar, auxiliary};

const PROPOSITION: Formula = Formula::Sugar(FormulaSugar::Wildcard);

impl Term {
    pub fn has_wildcard(&self) -> bool {
        self.contains(|term| *term == Term::Sugar(TermSugar::Wildcard))
    }
}

impl Formula {
    /// Whether one of its own terms or arguments has a `_`.
    pub fn has_wildcard(&self) -> bool {
        let is_wildcard = |argument: &Argument| argument.as_formula() == Some(&PROPOSITION);
        matches!(self, Formula::Call(call) if call.arguments.iter().any(is_wildcard))
            || self.terms().into_iter().any(Term::has_wildcard)
    }

    /// An atom with a variable for each of its `_`, and those variables. An `exists` over them means the atom,
    /// unless it has a `!=`.
    pub fn naming_wildcards(&self) -> (Vec<Binder>, Formula) {
        let mut namer = Namer { free: self.free_variables(), named: Vec::new() };
        let on_part = |namer: &mut Namer, part: &Formula| {
            Ok(if *part == PROPOSITION { Formula::Prop(namer.fresh(Sort::Prop).name) } else { part.clone() })
        };
        let Ok(atom) = self.rebuild::<_, Infallible>(&mut namer, |namer, term| Ok(namer.term(term)), on_part);
        (namer.named, atom)
    }
}

struct Namer {
    free: Vec<Binder>,
    named: Vec<Binder>,
}

impl Namer {
    fn fresh(&mut self, sort: Sort) -> Binder {
        let is_taken = |name: &_| self.free.iter().chain(&self.named).any(|binder| binder.name == *name);
        let name = (self.named.len()..).map(|number| auxiliary("any", number)).find(|name| !is_taken(name));
        let binder = Binder::new(name.unwrap_or_default(), sort);
        self.named.push(binder.clone());
        binder
    }

    fn term(&mut self, term: &Term) -> Term {
        match term {
            Term::Sugar(TermSugar::Wildcard) => Term::Var(self.fresh(Sort::Any).name),
            _ => map_subterms(term, |child| self.term(child)),
        }
    }
}
