//! What `if` and `in` need of their terms.

use fo_core::Sort;
use fo_parser::ast::{Domain, Expr};

use super::facts::{Fact, Outcomes};
use super::state::{Atom, Inference};
use crate::header::WrittenSort;

impl Inference<'_> {
    pub(super) fn membership(&mut self, expr: &Expr, element: &Expr, collection: &Expr) -> Outcomes {
        let Some(domain) = Domain::of(collection) else { return Outcomes::default() };
        let mut atom = Atom::new(expr.range());
        match self.scope.plain_sort(&WrittenSort::of(&domain)) {
            None | Some((Sort::Any, _)) => _ = self.maybe_number(element),
            Some((sort, _)) => self.operand(element, Fact { sort, why: collection.range() }, &mut atom),
        }
        domain.terms().iter().for_each(|term| _ = self.maybe_number(term));
        self.conclude(atom, false)
    }

    /// The sort of an `if` term, where its branches agree. It needs nothing, since either may go unused.
    pub(super) fn choice(&mut self, condition: &Expr, branches: [Expr; 2]) -> Option<Sort> {
        if self.conditions.insert(condition.range()) {
            self.formula(condition);
        }
        let [yes, no] = branches.map(|branch| self.maybe_number(&branch));
        yes.filter(|_| yes == no)
    }

    /// The sort of a term that its place may well make a number, although it need not.
    pub(super) fn maybe_number(&mut self, expr: &Expr) -> Option<Sort> {
        let term = self.term(expr, &mut Atom::new(expr.range()));
        let fact = Fact { sort: Sort::Num, why: expr.range() };
        self.numeric.0.extend(term.summands.into_iter().flatten().map(|variable| (variable, fact)));
        term.sort.map(|fact| fact.sort)
    }
}
