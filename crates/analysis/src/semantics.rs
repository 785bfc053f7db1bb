//! The result of analysing one item. Its ranges count from the item's start.

use std::sync::Arc;

use fo_logic::{Clause, Index, Name, Query, Sort, Test};
use fo_syntax::ast::Expr;
use fo_syntax::{ErrorKind, ItemSyntax, Kind, SyntaxToken, TextRange, TextSize};

use crate::diagnostic::Finding;
use crate::header::{Declares, Header};
use crate::scope::Scope;
use crate::{Global, polarity, resolve, sorts};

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
    /// The sort that is written for it.
    pub declared: Option<Sort>,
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
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CallSite {
    pub name: Name,
    pub index: Option<Index>,
    pub range: TextRange,
    pub polarity: Polarity,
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
    pub(crate) fn new(syntax: &ItemSyntax, header: &Header, scope: &Scope) -> Semantics {
        let item = syntax.ast();
        let mut semantics = resolve::item(&item, header, scope);
        let is_draft = matches!(header.declares, Declares::Query(_))
            && matches!(syntax.errors(), [only] if only.kind == ErrorKind::MissingSemicolon);
        if semantics.has_error() || !(syntax.errors().is_empty() || is_draft) {
            semantics.findings.retain(Finding::is_error);
        } else if let Some(body) = item.body() {
            sorts::infer(&mut semantics, &body, header, scope);
            if let Declares::Query(_) = header.declares {
                let query = |formula| Arc::new(Query { queues: scope.queues, ..Query::new(formula) });
                semantics.query = semantics.formula(&body).map(query);
            } else {
                polarity::mark(&mut semantics, &body);
                semantics.clause = semantics.lower_clause(&item, &body);
            }
        }
        if !syntax.errors().is_empty() {
            // What follows from a guess at the syntax would only mislead.
            semantics.findings = syntax.errors().iter().map(Finding::from).collect();
        }
        semantics.variables.shrink_to_fit();
        semantics.occurrences.shrink_to_fit();
        semantics
    }

    pub(crate) fn holds_in(&self, scope: &Scope) -> bool {
        self.queues == scope.queues && self.lookups.iter().all(|(name, global)| scope.global(name) == global.as_ref())
    }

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
            Kind::NameExpr | Kind::ApplyExpr => match expr.node().first_token().map(|name| self.meaning(&name)) {
                Some(Meaning::Variable(variable)) => self.variables[variable].sort() == Sort::Prop,
                meaning => matches!(meaning, Some(Meaning::Definition | Meaning::Test(_))),
            },
            kind => is_formula_kind(kind),
        }
    }
}

/// Whether an expression of this kind is a formula whatever its names mean.
pub(crate) fn is_formula_kind(kind: Kind) -> bool {
    kind == Kind::BoolExpr || (Kind::QuantifiedExpr..=Kind::CompareExpr).contains(&kind)
}
