//! The result of analysing one item. Its ranges count from the item's start.

use std::sync::Arc;

use fo_core::{Clause, Formula, Index, Name, Query, Sort, Test};
use fo_parser::ast::Expr;
use fo_parser::{Kind, SyntaxToken, TextRange, TextSize};
use rustc_hash::FxHashMap;

use crate::builtin::Builtin;
use crate::diagnostic::Finding;
use crate::scope::Global;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Semantics {
    pub(crate) variables: Vec<Variable>,
    pub(crate) occurrences: Vec<Occurrence>,
    pub(crate) findings: Vec<Finding>,
    pub(crate) calls: Vec<CallSite>,
    /// The first use of each tree symbol at each arity.
    pub(crate) symbols: Vec<(Name, usize, TextRange)>,
    /// What the analysis read from the file's scope. It holds for as long as these do.
    pub(crate) lookups: Vec<(Name, Option<Global>)>,
    pub(crate) queues: bool,
    pub(crate) std: bool,
    /// By where their names start.
    pub(crate) builtins: FxHashMap<TextSize, Builtin>,
    /// The binders whose sort is written after a later name, by where they start, each with that name.
    pub(crate) spread_sorts: FxHashMap<TextSize, Name>,
    /// Whether it has a number with a decimal point.
    pub(crate) decimals: bool,
    /// For a `var` item without an error, what each variable must satisfy beyond its plain sort.
    pub(crate) guards: FxHashMap<Name, Vec<Formula>>,
    /// A query without its definitions, if the item is one and has no error but a missing `;`.
    pub(crate) query: Option<Arc<Query>>,
    pub(crate) clause: Option<Clause>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variable {
    pub name: Name,
    pub origin: Origin,
    /// Its declaration, or the first use of a free variable.
    pub range: TextRange,
    /// Where the name means this variable, unless an inner one hides it.
    pub scope: TextRange,
    /// The sort that is written for it, on its binder or in a `var` item. For `int`, `1..9` and the like
    /// it is the plain sort that holds them.
    pub declared: Option<Sort>,
    /// Whether the written sort says more than `declared` does.
    pub guarded: bool,
    /// Whether it is a `_` in a file with `use std`, which nothing else can refer to.
    pub wildcard: bool,
    /// The sort that its uses show, and the place that shows it.
    pub inferred: Option<(Sort, TextRange)>,
    pub used: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Free,
    Quantifier,
    Parameter,
    /// The `k` of `def p[k]`.
    Index,
    Let,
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

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CallSite {
    pub name: Name,
    pub index: Option<Index>,
    pub range: TextRange,
    pub polarity: Polarity,
}

impl CallSite {
    /// Its polarity is found later, and until then it is the one that allows nothing.
    pub fn new(name: Name, index: Option<Index>, range: TextRange) -> CallSite {
        CallSite { name, index, range, polarity: Polarity::Mixed("inside a term") }
    }
}

/// How a formula's truth bears on that of the clause around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Polarity {
    Positive,
    Negative,
    /// In both ways, because it is what the text says.
    Mixed(&'static str),
}

impl Polarity {
    pub fn negated(self) -> Polarity {
        match self {
            Polarity::Positive => Polarity::Negative,
            Polarity::Negative => Polarity::Positive,
            mixed => mixed,
        }
    }
}

impl Variable {
    /// The declared sort, or else the inferred one.
    pub fn sort(&self) -> Sort {
        self.declared.filter(|sort| *sort != Sort::Any).or(self.inferred.map(|(sort, _)| sort)).unwrap_or(Sort::Any)
    }
}

impl Semantics {
    /// Whether the item has an error of its own, whatever the definitions that it calls.
    pub fn has_error(&self) -> bool {
        self.findings.iter().any(Finding::is_error)
    }

    /// Whether it has a meaning to link. A query that lacks only its `;` has.
    pub(crate) fn is_lowered(&self) -> bool {
        self.query.is_some() || !self.has_error()
    }

    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// Every name in the item, in order.
    pub fn occurrences(&self) -> &[Occurrence] {
        &self.occurrences
    }

    /// The names that lie within `range`.
    pub fn occurrences_in(&self, range: TextRange) -> &[Occurrence] {
        let rest = &self.occurrences[self.occurrences.partition_point(|it| it.range.start() < range.start())..];
        &rest[..rest.partition_point(|it| it.range.end() <= range.end())]
    }

    /// The name that holds or touches `offset`.
    pub fn occurrence_at(&self, offset: TextSize) -> Option<Occurrence> {
        let before = &self.occurrences[..self.occurrences.partition_point(|it| it.range.start() <= offset)];
        before.last().copied().filter(|it| offset <= it.range.end())
    }

    pub fn meaning(&self, name: &SyntaxToken) -> Meaning {
        self.occurrence_at(name.text_range().start()).map_or(Meaning::Unknown, |it| it.meaning)
    }

    /// What a name stands for, if it is `int`, `distinct`, `abs` or the like.
    pub fn builtin(&self, name: &SyntaxToken) -> Option<Builtin> {
        self.builtins.get(&name.text_range().start()).copied()
    }

    /// The variables of a query that a `var` item declares.
    pub(crate) fn declared_variables(&self) -> impl Iterator<Item = &Variable> {
        self.variables.iter().filter(|it| self.query.is_some() && it.origin == Origin::Free && it.declared.is_some())
    }

    /// The index of the variable that `expr` is, parentheses aside.
    pub fn variable(&self, expr: &Expr) -> Option<usize> {
        match self.meaning(&expr.as_name()?) {
            Meaning::Variable(variable) => Some(variable),
            _ => None,
        }
    }

    /// Whether `expr` is a formula rather than a term.
    pub fn is_formula(&self, expr: &Expr) -> bool {
        let expr = expr.unwrapped();
        match expr.kind() {
            Kind::IfExpr => expr.children().get(1).is_some_and(|yes| self.is_formula(yes)),
            Kind::NameExpr | Kind::ApplyExpr => expr.node().first_token().is_some_and(|name| self.names_formula(&name)),
            kind => is_formula_kind(kind),
        }
    }

    fn names_formula(&self, name: &SyntaxToken) -> bool {
        match self.meaning(name) {
            Meaning::Variable(variable) => self.variables[variable].sort() == Sort::Prop,
            Meaning::Definition | Meaning::Test(_) => true,
            _ => self.builtin(name) == Some(Builtin::Distinct),
        }
    }
}

/// Whether an expression of this kind is a formula whatever its names mean.
pub(crate) fn is_formula_kind(kind: Kind) -> bool {
    kind == Kind::BoolExpr || (Kind::QuantifiedExpr..=Kind::SequentExpr).contains(&kind)
}
