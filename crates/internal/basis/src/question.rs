//! A query with what is read off its text.

use std::borrow::Cow;

use fo_budget::{Fallible, tick};
use fo_core::rewrite::visit;
use fo_core::{Binder, Formula, Quantifier, Query, Term, Unknowns};
use rustc_hash::FxHashSet;

use crate::present::Names;

/// Which values are sought.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Those that make the query true.
    Example,
    Counterexample,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Example, Side::Counterexample];

    /// The truth value that the values give the query.
    pub fn truth(self) -> bool {
        self == Side::Example
    }

    /// The quantifier whose variables get values too, where it leads the query.
    pub fn quantifier(self) -> Quantifier {
        if self.truth() { Quantifier::Exists } else { Quantifier::Forall }
    }
}

#[derive(Clone)]
pub struct Question<'a> {
    /// It has no sugar.
    pub query: Cow<'a, Query>,
    /// With their declared sorts.
    pub free: Vec<Binder>,
    /// What else the declarations say about the free variables, a conjunct for each.
    pub domain: Formula,
    pub names: Names,
    /// Whether the formula is as the user wrote it.
    pub is_verbatim: bool,
}

impl<'a> Question<'a> {
    pub fn new(query: &'a Query) -> Fallible<Question<'a>> {
        let query = query.desugared(tick)?;
        let Unknowns { variables: free, guards } = query.unknowns();
        Ok(Question { names: Names::of(&query, &free), query, free, domain: Formula::all(guards), is_verbatim: true })
    }

    /// A question that the solver asks itself, about whose free variables nothing is declared.
    pub fn undeclared(query: Query) -> Question<'static> {
        let free = query.formula.free_variables();
        Question {
            names: Names::of(&query, &free),
            query: Cow::Owned(query),
            free,
            domain: Formula::Bool(true),
            is_verbatim: false,
        }
    }

    /// The same question, without a copy of its query.
    pub fn borrowed(&self) -> Question<'_> {
        let Question { query, free, domain, names, is_verbatim } = self;
        Question {
            query: Cow::Borrowed(query),
            free: free.clone(),
            domain: domain.clone(),
            names: names.clone(),
            is_verbatim: *is_verbatim,
        }
    }

    /// Another formula about the same variables, under the same names.
    pub fn with_formula(&self, formula: Formula) -> Question<'static> {
        let query = self.query.with_formula(formula);
        Question {
            query: Cow::Owned(query),
            free: self.free.clone(),
            domain: self.domain.clone(),
            names: self.names.clone(),
            is_verbatim: false,
        }
    }

    /// What a solution satisfies, its plain sorts aside.
    pub fn formula_in_domain(&self) -> Formula {
        Formula::And(vec![self.domain.clone(), self.query.formula.clone()])
    }

    /// A question with the same solutions, whose formula says what the domain did.
    pub fn with_domain_stated(&self) -> Question<'static> {
        Question { domain: Formula::Bool(true), ..self.with_formula(self.formula_in_domain()) }
    }

    pub fn has_queue_terms(&self) -> bool {
        self.query.queues && self.reaches(|part| part.has_term(|term| matches!(term, Term::Queue { .. })))
    }

    /// Whether it has `int`, `div`, `mod` or `floor`.
    pub fn has_whole_numbers(&self) -> bool {
        self.reaches(|part| part.as_int_test().is_some() || part.has_term(|term| matches!(term, Term::Operation(..))))
    }

    /// Whether the formula, the domain or a definition that they reach has such a part.
    fn reaches(&self, is_sought: impl Fn(&Formula) -> bool) -> bool {
        let mut todo = vec![&self.query.formula, &self.domain];
        let (mut reached, mut found) = (FxHashSet::default(), false);
        while let Some(formula) = todo.pop() {
            visit(formula, &mut |part| {
                found |= is_sought(part);
                if let Formula::Call(call) = part
                    && let Some(definition) = self.query.definitions.get(&call.name)
                    && reached.insert(&call.name)
                {
                    todo.extend(definition.bodies());
                }
            });
        }
        found
    }

    /// The binders of the leading quantifiers of a side, without those that others hide, and what follows them.
    pub fn leading(&self, side: Side) -> (Vec<Binder>, &Formula) {
        let (mut binders, mut body) = (Vec::new(), &self.query.formula);
        while let Formula::Quantified(quantifier, more, inner) = body
            && *quantifier == side.quantifier()
        {
            binders.extend(more);
            body = inner;
        }
        let mut seen = FxHashSet::default();
        let mut visible: Vec<Binder> =
            binders.into_iter().rev().filter(|binder| seen.insert(&binder.name)).cloned().collect();
        visible.reverse();
        (visible, body)
    }
}
