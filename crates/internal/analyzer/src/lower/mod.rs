//! Resolved syntax to [`fo_core`] formulas, node for node. The result is no larger than the text.
//!
//! `formulas` and `terms` follow the syntax, and `domains` turns sorts into guards.

mod domains;
mod formulas;
mod terms;

use fo_core::{Argument, Clause};
use fo_parser::Kind;
use fo_parser::ast::{self, Expr};

use crate::header::name_of;
use crate::semantics::Semantics;

impl Semantics {
    /// [`Semantics::formula`] or [`Semantics::term`], as `expr` is one or the other.
    pub fn argument(&self, expr: &Expr) -> Option<Argument> {
        if self.is_formula(expr) {
            self.formula(expr).map(Argument::Formula)
        } else {
            self.term(expr).map(Argument::Term)
        }
    }
}

pub(crate) fn clause(semantics: &Semantics, item: &ast::Item, body: &Expr) -> Option<Clause> {
    let index = item.index().filter(|index| index.kind() == Kind::Name).map(|index| name_of(&index));
    let (parameters, guards) = semantics.binders(&item.parameters())?;
    Some(Clause { index, parameters, body: formulas::guarded(guards, semantics.formula(body)?) })
}

/// Like `collect`, but without spare capacity, since lowered queries are kept.
fn all<T>(items: impl ExactSizeIterator<Item = Option<T>>) -> Option<Vec<T>> {
    let mut all = Vec::with_capacity(items.len());
    for item in items {
        all.push(item?);
    }
    Some(all)
}
