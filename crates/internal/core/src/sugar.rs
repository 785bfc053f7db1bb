//! The forms that only abbreviate others. `desugar` says what each means, and the solver never sees one.

use serde::{Deserialize, Serialize};

use crate::{Formula, Term};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum TermSugar {
    /// `_`: a new variable, bound by an `exists` around its atom. Copying it makes another one.
    Wildcard,
    Abs(Box<Term>),
    Ceil(Box<Term>),
    /// `min` or `max` of one or more terms.
    Extreme(Direction, Vec<Term>),
    /// A base and a natural exponent.
    Power(Box<Term>, usize),
    /// `if condition then yes else no`. It is defined where the branch that it takes is.
    If(Box<Formula>, Box<Term>, Box<Term>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum FormulaSugar {
    /// `_` as the argument for a `prop` parameter.
    Wildcard,
    /// `if condition then yes else no`.
    If(Box<Formula>, Box<Formula>, Box<Formula>),
    /// A chain of `xor` and `<->`, with at least one `xor`.
    Parity(Box<Formula>, Vec<(Parity, Formula)>),
    /// `term in domain`. The guard of a binder such as `x: 1..9` is one too.
    Member(Term, Domain),
    /// No two are equal. A `_` among them is one variable for all pairs.
    Distinct(Vec<Term>),
}

/// A sort that is no [`Test`](crate::Test) and no definition.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Domain {
    /// Every value, so it only asks that a term be defined.
    Any,
    Nat,
    /// The whole numbers from one bound to the other.
    Range(Box<Term>, Box<Term>),
    Set(Vec<Term>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Parity {
    Iff,
    Xor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Direction {
    Minimize,
    Maximize,
}

impl Direction {
    pub fn keyword(self) -> &'static str {
        match self {
            Direction::Minimize => "minimize",
            Direction::Maximize => "maximize",
        }
    }
}

impl TermSugar {
    /// The word or the sign that a reader knows it by.
    pub fn word(&self) -> &'static str {
        match self {
            TermSugar::Wildcard => "_",
            TermSugar::Abs(_) => "abs",
            TermSugar::Ceil(_) => "ceil",
            TermSugar::Extreme(Direction::Minimize, _) => "min",
            TermSugar::Extreme(Direction::Maximize, _) => "max",
            TermSugar::Power(..) => "^",
            TermSugar::If(..) => "if",
        }
    }

    /// Whether only a file with `use std` can write it.
    pub fn needs_std(&self) -> bool {
        match self {
            TermSugar::Wildcard | TermSugar::Abs(_) | TermSugar::Ceil(_) | TermSugar::Extreme(..) => true,
            TermSugar::Power(..) | TermSugar::If(..) => false,
        }
    }
}

impl FormulaSugar {
    /// The word or the sign that a reader knows it by.
    pub fn word(&self) -> &'static str {
        match self {
            FormulaSugar::Wildcard => "_",
            FormulaSugar::If(..) => "if",
            FormulaSugar::Parity(..) => "xor",
            FormulaSugar::Member(_, Domain::Nat) => "nat",
            FormulaSugar::Member(..) => "in",
            FormulaSugar::Distinct(_) => "distinct",
        }
    }
}

impl Formula {
    pub fn member(term: Term, domain: Domain) -> Formula {
        Formula::Sugar(FormulaSugar::Member(term, domain))
    }

    pub fn conditional(condition: Formula, yes: Formula, no: Formula) -> Formula {
        Formula::Sugar(FormulaSugar::If(Box::new(condition), Box::new(yes), Box::new(no)))
    }

    /// A chain of `<->` and `xor`, grouped to the left.
    pub fn parity(first: Formula, links: Vec<(Parity, Formula)>) -> Formula {
        if links.iter().any(|(operator, _)| *operator == Parity::Xor) {
            Formula::Sugar(FormulaSugar::Parity(Box::new(first), links))
        } else {
            equivalence(first, links.into_iter().map(|(_, part)| part).collect())
        }
    }

    /// Whether a reader takes it for one statement, and not for a connective or a binder over others.
    pub fn is_atom(&self) -> bool {
        match self {
            Formula::Bool(_) | Formula::Prop(_) | Formula::Compare(..) | Formula::Test(..) | Formula::Call(_) => true,
            Formula::Sugar(FormulaSugar::Wildcard | FormulaSugar::Member(..) | FormulaSugar::Distinct(_)) => true,
            Formula::Sugar(FormulaSugar::If(..) | FormulaSugar::Parity(..)) => false,
            Formula::Not(_) | Formula::And(_) | Formula::Or(_) | Formula::Implies(..) | Formula::Iff(..) => false,
            Formula::Quantified(..) | Formula::Let(..) => false,
        }
    }
}

/// A longer chain of `<->` is halved, so that its depth stays small.
const LONGEST_CHAIN: usize = 16;

/// `first <-> … <-> last`.
pub(crate) fn equivalence(first: Formula, mut rest: Vec<Formula>) -> Formula {
    if rest.len() < LONGEST_CHAIN {
        return rest.into_iter().fold(first, Formula::iff);
    }
    let mut right = rest.split_off(rest.len().div_ceil(2) - 1);
    let middle = right.remove(0);
    equivalence(first, rest).iff(equivalence(middle, right))
}
