//! A query with what is read off its text.

use std::borrow::Cow;

use fo_core::rewrite::visit;
use fo_core::{Binder, Formula, Name, Quantifier, Query, Sort, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::present::{Names, conjuncts};

/// Which values are sought.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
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
pub(crate) struct Question<'a> {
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
    pub fn new(query: &'a Query) -> Question<'a> {
        let mut free = query.formula.free_variables();
        let mut guards = Vec::new();
        if let Some(declared) = query.declared() {
            let sorts: FxHashMap<&Name, Sort> = declared.parameters.iter().map(|it| (&it.name, it.sort)).collect();
            free.iter_mut().for_each(|var| var.sort = sorts.get(&var.name).copied().unwrap_or(var.sort));
            let is_free: FxHashSet<&Name> = free.iter().map(|var| &var.name).collect();
            let applies = |guard: &&Formula| guard.free_variables().iter().all(|var| is_free.contains(&var.name));
            guards.extend(conjuncts(&declared.body).iter().filter(applies).cloned());
        }
        Question {
            query: Cow::Borrowed(query),
            names: Names::of(query, &free),
            free,
            domain: Formula::all(guards),
            is_verbatim: true,
        }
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

    pub fn has_queue_terms(&self) -> bool {
        self.query.queues && self.reaches(|part| has_term(part, |term| matches!(term, Term::Queue { .. })))
    }

    /// Whether it has `int`, `div`, `mod` or `floor`.
    pub fn has_whole_numbers(&self) -> bool {
        self.reaches(|part| part.as_int_test().is_some() || has_term(part, |term| term.as_operation().is_some()))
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
                    todo.extend(definition.literal.values().chain(&definition.general).map(|clause| &clause.body));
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

/// Whether an atom has such a term, at any depth.
fn has_term(atom: &Formula, is_sought: fn(&Term) -> bool) -> bool {
    let mut todo = atom.terms();
    while let Some(term) = todo.pop() {
        if is_sought(term) {
            return true;
        }
        todo.extend(term.children());
    }
    false
}
