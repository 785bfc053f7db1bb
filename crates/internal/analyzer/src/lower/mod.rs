//! Resolved syntax to [`fo_core`] formulas, which have none of the language's shorthands.
//!
//! `formulas` and `terms` follow the syntax. A term such as `abs(t)` has no counterpart there, so it becomes
//! a new variable, and `values` binds that variable around the atom. Nothing is lowered twice, so the
//! result grows with the text and not with its nesting. `domains` turns sorts into guards.

mod domains;
mod formulas;
mod state;
mod terms;
mod values;

use fo_core::{Argument, Binder, Clause, Direction, Formula, Objective, Term};
use fo_parser::Kind;
use fo_parser::ast::{self, Expr};

use self::state::Lowering;
use crate::header::name_of;
use crate::semantics::Semantics;

impl Semantics {
    /// The formula that `expr` stands for, in an item without errors.
    pub fn formula(&self, expr: &Expr) -> Option<Formula> {
        Lowering::new(self).formula(expr)
    }

    /// The term that `expr` stands for, in an item without errors. One with an `if`, a `_`, `abs`, `min`
    /// or `max` has a meaning only within a formula, and gives `None`.
    pub fn term(&self, expr: &Expr) -> Option<Term> {
        let (term, values) = Lowering::new(self).valued(expr)?;
        values.is_empty().then_some(term)
    }

    /// The binders with their plain sorts, and the guards that say the rest of their sorts.
    pub fn binders(&self, binders: &[ast::Binder]) -> Option<(Vec<Binder>, Vec<Formula>)> {
        Lowering::new(self).binders(binders)
    }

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
    let mut lowering = Lowering::new(semantics);
    let index = item.index().filter(|index| index.kind() == Kind::Name).map(|index| name_of(&index));
    let (parameters, guards) = lowering.binders(&item.parameters())?;
    Some(Clause { index, parameters, body: formulas::guarded(guards, lowering.formula(body)?) })
}

pub(crate) fn objective(semantics: &Semantics, direction: Direction, expr: &Expr) -> Option<Objective> {
    let (term, values) = Lowering::new(semantics).valued(expr)?;
    Some(Objective { direction, term, given: Formula::all(values.definitions) })
}
