//! What the solver says about a query.

use fo_logic::internal::{Lift, Lower, lower, model};
use fo_logic::{Formula, Name, Term};

use crate::{Note, Optimum, Reason, Verdict};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    pub verdict: Verdict,
    /// The solved form as a list of cases. `None` if the verdict is unknown, if it was not asked
    /// for, or with a `reason`.
    pub solved: Option<Formula>,
    /// Likewise the short form: equivalent too, with connectives nested at will.
    pub short: Option<Formula>,
    /// The solutions, where they are several and all plain values. It comes with the short form.
    pub table: Option<Table>,
    /// Where there is no form, some cases that imply the query.
    pub partial: Option<Formula>,
    /// Values that make the query true, for its free variables and those that are existential in effect:
    /// `[exists ts.] x = term & t = term & p & ~q`, where the `ts` name cycles and shared parts.
    /// Like the counterexample, it is exact even where the verdict is unknown.
    pub example: Option<Formula>,
    /// Values that make it false, for its free variables and those that are universal in effect.
    pub counterexample: Option<Formula>,
    /// With [`Reason::Products`], a consequence of the query in solved form.
    pub derived: Option<Formula>,
    /// For a query with an objective, which gets this in place of a solved form. `None` if no solution
    /// makes the objective a number, or if [`Answer::reason`] says why it is unknown.
    pub optimum: Option<Optimum>,
    /// Why a part of the answer is missing although the verdict may be known.
    pub reason: Option<Reason>,
    pub note: Option<Note>,
}

impl Lower<fo_engine::Answer> for Answer {
    fn lower(answer: &fo_engine::Answer) -> Answer {
        Answer {
            verdict: answer.verdict.clone(),
            solved: lower(&answer.solved),
            short: lower(&answer.short),
            table: answer.table.as_ref().map(lower).filter(has_several_plain_rows),
            partial: lower(&answer.partial),
            example: answer.example.as_ref().map(|model| lower(model.formula())),
            counterexample: answer.counterexample.as_ref().map(|model| lower(model.formula())),
            derived: lower(&answer.derived),
            optimum: answer.optimum.clone(),
            reason: answer.reason.clone(),
            note: answer.note.clone(),
        }
    }
}

/// The engine also has tables of one row, and of truth values, which [`Answer::table`] does not promise.
fn has_several_plain_rows(table: &Table) -> bool {
    table.rows.len() > 1 && !table.rows[0].iter().any(|value| matches!(value, Term::Var(_)))
}

impl Lift for Answer {
    type Internal = fo_engine::Answer;

    fn lift(&self) -> fo_engine::Answer {
        let mut answer = fo_engine::Answer::unknown(Reason::Cancelled);
        answer.verdict = self.verdict.clone();
        answer.solved = self.solved.lift();
        answer.short = self.short.lift();
        answer.table = self.table.lift();
        answer.partial = self.partial.lift();
        answer.has_more_cases = self.partial.is_some();
        answer.example = self.example.as_ref().map(model);
        answer.counterexample = self.counterexample.as_ref().map(model);
        answer.derived = self.derived.lift();
        answer.optimum = self.optimum.clone();
        answer.reason = self.reason.clone();
        answer.note = self.note.clone();
        answer
    }
}

impl Answer {
    pub fn unknown(reason: Reason) -> Answer {
        lower(&fo_engine::Answer::unknown(reason))
    }

    /// Why there is no verdict, or else why a form is missing.
    pub fn obstacle(&self) -> Option<&Reason> {
        if let Verdict::Unknown(reason) = &self.verdict { Some(reason) } else { self.reason.as_ref() }
    }
}

/// Solutions as rows of values without variables.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Table {
    pub columns: Vec<Name>,
    pub rows: Vec<Vec<Term>>,
}

impl Lower<fo_engine::Table> for Table {
    fn lower(table: &fo_engine::Table) -> Table {
        Table { columns: table.columns.clone(), rows: lower(&table.rows) }
    }
}

impl Lift for Table {
    type Internal = fo_engine::Table;

    fn lift(&self) -> fo_engine::Table {
        fo_engine::Table { columns: self.columns.clone(), rows: self.rows.lift() }
    }
}
