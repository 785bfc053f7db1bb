//! What the solver says about a query.

use std::fmt;

use fo_budget::Reason;
use fo_core::{Formula, Model, Rational};
use serde::{Deserialize, Serialize};

use crate::Table;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Answer {
    pub verdict: Verdict,
    /// The solved form as a list of cases. `None` if the verdict is unknown, if it was not asked
    /// for, or with a `reason`.
    pub solved: Option<Formula>,
    /// Likewise the short form: equivalent too, with connectives nested at will.
    pub short: Option<Formula>,
    /// All the solutions of a true or contingent query, where they are finitely many values and could be found.
    pub table: Option<Table>,
    /// Where there is no form, some cases that imply the query.
    pub partial: Option<Formula>,
    /// Whether more cases than those of `partial` were found. If not, there may be none.
    pub has_more_cases: bool,
    /// Values that make the query true, for its free variables and those that are existential in effect.
    /// Like the counterexample, it is exact even where the verdict is unknown.
    pub example: Option<Model>,
    /// Values that make it false, for its free variables and those that are universal in effect.
    pub counterexample: Option<Model>,
    /// With [`Reason::Products`], a consequence of the query in solved form.
    pub derived: Option<Formula>,
    /// For a query with an objective, which gets this in place of a solved form. `None` if no solution
    /// makes the objective a number, or if [`Answer::reason`] says why it is unknown.
    pub optimum: Option<Optimum>,
    /// Why a part of the answer is missing although the verdict may be known.
    pub reason: Option<Reason>,
    pub note: Option<Note>,
}

/// What helps to understand an answer that may surprise.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Note {
    /// An equation has real roots near these numbers, which are irrational and so are no solutions.
    IrrationalRoots(Vec<Rational>),
    /// The sort of a free variable has no member, so the query is true for want of a counterexample.
    EmptySort,
}

/// The exact bound of an objective.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Optimum {
    /// [`Answer::example`] reaches it.
    Attained(Rational),
    /// Solutions come arbitrarily close, and none reaches it.
    Approached(Rational),
    Unbounded,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Verdict {
    /// For all values of the free variables.
    True,
    /// For none.
    False,
    Contingent,
    Unknown(Reason),
}

/// Which solved forms are computed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    #[default]
    Both,
    /// It never needs the list of cases, which can be exponentially longer.
    Short,
    Cases,
}

impl Answer {
    pub fn unknown(reason: Reason) -> Answer {
        Answer::of(Verdict::Unknown(reason))
    }

    /// Why there is no verdict, or else why a form is missing.
    pub fn obstacle(&self) -> Option<&Reason> {
        if let Verdict::Unknown(reason) = &self.verdict { Some(reason) } else { self.reason.as_ref() }
    }

    /// Without the form that was not asked for.
    pub fn only(mut self, form: Form) -> Answer {
        match form {
            Form::Both => {}
            Form::Short => self.solved = None,
            Form::Cases => self.short = None,
        }
        self
    }

    pub fn of(verdict: Verdict) -> Answer {
        let solved = matches!(verdict, Verdict::True | Verdict::False).then(|| Formula::Bool(verdict == Verdict::True));
        Answer {
            verdict,
            short: solved.clone(),
            solved,
            reason: None,
            partial: None,
            has_more_cases: false,
            table: None,
            example: None,
            counterexample: None,
            derived: None,
            optimum: None,
            note: None,
        }
    }
}

impl Verdict {
    /// From whether each side has values. Over an empty sort neither has, and then nothing refutes the query.
    #[doc(hidden)]
    pub fn of_sides(example: Result<bool, Reason>, counterexample: Result<bool, Reason>) -> Verdict {
        match (example, counterexample) {
            (_, Ok(false)) => Verdict::True,
            (Ok(false), _) => Verdict::False,
            (Err(reason), _) | (_, Err(reason)) => Verdict::Unknown(reason),
            _ => Verdict::Contingent,
        }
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

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let roots = match self {
            Note::IrrationalRoots(roots) => roots,
            Note::EmptySort => return f.write_str("a variable's sort is empty, so there is no value to test"),
        };
        let rounded = |root: &Rational| match root.to_f64() {
            value if (1e-2..1e9).contains(&value.abs()) => format!("{value:.4}"),
            value => format!("{value:.4e}"),
        };
        let listed = roots.iter().map(rounded).collect::<Vec<_>>().join(", ");
        let (noun, verb) = if roots.len() == 1 { ("root", "is") } else { ("roots", "are") };
        write!(f, "the real {noun} near {listed} {verb} irrational, and every number here is rational")
    }
}
