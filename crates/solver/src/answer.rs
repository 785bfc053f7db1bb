//! What the solver says about a query.

use std::fmt;

use fo_logic::{Formula, Rational};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    pub verdict: Verdict,
    /// A formula equivalent to the query; `None` when the verdict is unknown.
    pub solved: Option<Formula>,
    /// Values that make the query true, for its free variables and its leading `exists`:
    /// `[exists ts.] x = term & t = term & p & ~q`, where the `ts` name cycles and shared parts.
    /// Like the counterexample, it is exact even where the verdict is unknown.
    /// Like the counterexample, it is exact even where the verdict is unknown.
    pub example: Option<Formula>,
    /// Values that make it false, for its free variables and its leading `forall`.
    pub counterexample: Option<Formula>,
    /// With [`Reason::Products`], a consequence of the query in solved form.
    pub derived: Option<Formula>,
    /// For a query with an objective, which gets this in place of a solved form. `None` if no solution
    /// makes the objective a number, or if [`Answer::reason`] says why it is unknown.
    pub optimum: Option<Optimum>,
    /// Why a part of the answer is missing although the verdict may be known.
    pub reason: Option<Reason>,
}

/// The exact bound of an objective.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Optimum {
    /// [`Answer::example`] reaches it.
    Attained(Rational),
    /// Solutions come arbitrarily close, and none reaches it.
    Approached(Rational),
    Unbounded,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// For all values of the free variables.
    True,
    /// For none.
    False,
    Contingent,
    Unknown(Reason),
}

/// Why a query has no verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    Time,
    Memory,
    Cancelled,
    /// These products of unknowns stay non-linear.
    Products(Vec<String>),
    /// The optimum lies in this range, and may be irrational.
    Between(Rational, Rational),
    /// The query passes the size limit that the text names.
    Size(String),
    /// A fault in the solver, or a query that was not checked.
    Internal(String),
}

impl Answer {
    pub fn unknown(reason: Reason) -> Answer {
        Answer::of(Verdict::Unknown(reason))
    }

    pub(crate) fn of(verdict: Verdict) -> Answer {
        let solved = matches!(verdict, Verdict::True | Verdict::False).then(|| Formula::Bool(verdict == Verdict::True));
        Answer { verdict, solved, example: None, counterexample: None, derived: None, optimum: None, reason: None }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Verdict::True => "true",
            Verdict::False => "false",
            Verdict::Contingent => "contingent",
            Verdict::Unknown(_) => "unknown",
        })
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Reason::Time => f.write_str("time limit"),
            Reason::Memory => f.write_str("memory limit"),
            Reason::Cancelled => f.write_str("cancelled"),
            Reason::Products(products) => write!(f, "products that stay non-linear: {}", products.join(", ")),
            Reason::Between(low, high) => {
                write!(f, "the optimum lies between {low} and {high}, and may be irrational")
            }
            Reason::Size(limit) => write!(f, "size limit: {limit}"),
            Reason::Internal(message) => write!(f, "internal error: {message}"),
        }
    }
}
