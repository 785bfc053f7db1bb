//! A query with what is read off its text.

use fo_logic::{Binder, Formula, Quantifier, Query, Term};

use crate::present::Names;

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
    pub query: &'a Query,
    pub free: Vec<Binder>,
    pub names: Names,
}

impl<'a> Question<'a> {
    pub fn new(query: &'a Query) -> Question<'a> {
        refuse_unsupported(query);
        let free = query.formula.free_variables();
        Question { query, names: Names::of(query, &free), free }
    }

    /// Another query about the same variables, under the same names.
    pub fn with_query<'b>(&self, query: &'b Query) -> Question<'b> {
        Question { query, free: self.free.clone(), names: self.names.clone() }
    }

    /// The binders of the leading quantifiers of a side, without those that others hide, and what follows them.
    pub fn leading(&self, side: Side) -> (Vec<Binder>, &'a Formula) {
        let (mut binders, mut body) = (Vec::new(), &self.query.formula);
        while let Formula::Quantified(quantifier, more, inner) = body
            && *quantifier == side.quantifier()
        {
            binders.extend(more);
            body = inner;
        }
        let mut seen = rustc_hash::FxHashSet::default();
        let mut visible: Vec<Binder> =
            binders.into_iter().rev().filter(|binder| seen.insert(&binder.name)).cloned().collect();
        visible.reverse();
        (visible, body)
    }
}

/// Gives up on a query that uses what no engine reads.
fn refuse_unsupported(query: &Query) {
    fn has_operation(term: &Term) -> bool {
        term.as_operation().is_some() || term.children().into_iter().any(has_operation)
    }
    let mut whole_numbers = false;
    let clauses = query.definitions.values().flat_map(|it| it.literal.values().chain(&it.general));
    for body in clauses.map(|clause| &clause.body).chain([&query.formula]) {
        fo_logic::rewrite::visit(body, &mut |part| {
            whole_numbers |= part.as_int_test().is_some() || part.terms().into_iter().any(has_operation);
        });
    }
    let unsupported = if whole_numbers {
        "whole numbers"
    } else if query.declared().is_some() {
        "declared variables"
    } else if query.recursive_definition().is_some() {
        "recursive definitions"
    } else {
        return;
    };
    crate::budget::give_up(crate::Reason::Internal(format!("{unsupported} are not supported")));
}
