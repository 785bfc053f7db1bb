//! What the names and the expressions of one item mean.

use std::sync::Arc;

use fo_logic::internal::{Lower, lower};
use fo_logic::{Argument, Binder, Formula, Sort, Term, Test};
use fo_syntax::{SyntaxToken, TextRange, TextSize, ast, internal_token};

use crate::{Builtin, Variable};

/// Its ranges count from the start of its item.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Semantics {
    internal: Arc<fo_analyzer::Semantics>,
    occurrences: Vec<Occurrence>,
}

/// A name in the text, a declaration or a use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub range: TextRange,
    pub meaning: Meaning,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    /// An index into [`Semantics::variables`].
    Variable(usize),
    Constant,
    Definition,
    /// A tree symbol of this arity.
    Symbol(usize),
    Test(Test),
    Sort(Sort),
    /// The name of a query.
    Query,
    /// A name in error, or one that only [`Semantics::builtin`] knows.
    Unknown,
}

impl Semantics {
    pub(crate) fn new(internal: Arc<fo_analyzer::Semantics>) -> Semantics {
        Semantics { occurrences: internal.occurrences().iter().map(lower).collect(), internal }
    }

    /// The formula that `expr` stands for, in an item without errors.
    pub fn formula(&self, expr: &ast::Expr) -> Option<Formula> {
        lower(&self.internal.formula(expr.internal()))
    }

    /// The term that `expr` stands for, in an item without errors. One with an `if`, a `_`, `abs`, `min`
    /// or `max` has a meaning only within a formula, and gives `None`.
    pub fn term(&self, expr: &ast::Expr) -> Option<Term> {
        lower(&self.internal.term(expr.internal())?.desugared())
    }

    /// The binders with their plain sorts, and the guards that say the rest of their sorts.
    pub fn binders(&self, binders: &[ast::Binder]) -> Option<(Vec<Binder>, Vec<Formula>)> {
        let (binders, guards) =
            self.internal.binders(&binders.iter().map(ast::Binder::internal).collect::<Vec<_>>())?;
        let Formula::And(guards) = lower(&fo_core::Formula::And(guards)) else { return None };
        Some((binders, guards))
    }

    /// [`Semantics::formula`] or [`Semantics::term`], as `expr` is one or the other.
    pub fn argument(&self, expr: &ast::Expr) -> Option<Argument> {
        if self.is_formula(expr) {
            self.formula(expr).map(Argument::Formula)
        } else {
            self.term(expr).map(Argument::Term)
        }
    }

    pub fn has_error(&self) -> bool {
        self.internal.has_error()
    }

    pub fn variables(&self) -> &[Variable] {
        self.internal.variables()
    }

    /// In the order of the text.
    pub fn occurrences(&self) -> &[Occurrence] {
        &self.occurrences
    }

    pub fn occurrences_in(&self, range: TextRange) -> &[Occurrence] {
        let inside = self.internal.occurrences_in(range);
        let first = inside.first().and_then(|first| self.internal.occurrences().element_offset(first));
        &self.occurrences[first.unwrap_or(0)..][..inside.len()]
    }

    pub fn occurrence_at(&self, offset: TextSize) -> Option<Occurrence> {
        lower(&self.internal.occurrence_at(offset))
    }

    pub fn meaning(&self, name: &SyntaxToken) -> Meaning {
        lower(&self.internal.meaning(&internal_token(name)))
    }

    pub fn builtin(&self, name: &SyntaxToken) -> Option<Builtin> {
        self.internal.builtin(&internal_token(name))
    }

    /// The position in [`Semantics::variables`] of the variable that `expr` is.
    pub fn variable(&self, expr: &ast::Expr) -> Option<usize> {
        self.internal.variable(expr.internal())
    }

    pub fn is_formula(&self, expr: &ast::Expr) -> bool {
        self.internal.is_formula(expr.internal())
    }
}

impl Lower<fo_analyzer::Occurrence> for Occurrence {
    fn lower(occurrence: &fo_analyzer::Occurrence) -> Occurrence {
        Occurrence { range: occurrence.range, meaning: lower(&occurrence.meaning) }
    }
}

impl Lower<fo_analyzer::Meaning> for Meaning {
    fn lower(meaning: &fo_analyzer::Meaning) -> Meaning {
        match *meaning {
            fo_analyzer::Meaning::Variable(position) => Meaning::Variable(position),
            fo_analyzer::Meaning::Constant => Meaning::Constant,
            fo_analyzer::Meaning::Definition => Meaning::Definition,
            fo_analyzer::Meaning::Symbol(arity) => Meaning::Symbol(arity),
            fo_analyzer::Meaning::Test(test) => Meaning::Test(lower(&test)),
            fo_analyzer::Meaning::Sort(sort) => Meaning::Sort(sort),
            fo_analyzer::Meaning::Query => Meaning::Query,
            fo_analyzer::Meaning::Unknown => Meaning::Unknown,
        }
    }
}
