//! How the answers to a file's queries are shown.

mod blame;
mod hints;
mod label;
mod numbers;
mod problems;
mod report;

use std::sync::Arc;
use std::time::Duration;

use fo_analyzer::{File, Item, QueryKind};
use fo_core::{Name, Notation, Printer};
use fo_engine::{Answer, Form, Limits, Reason, Verdict};
use serde::{Deserialize, Serialize};

pub use hints::{Hint, HintKind, Lens, LensKind};
pub use problems::{Level, Problem};
pub use report::Report;

use self::blame::Blame;
use crate::cursor::source;
use crate::style::notation;

/// Where a query stands.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum State {
    /// An error stops it.
    Broken,
    /// Nobody has asked for its answer.
    Idle,
    /// It waits or runs; `long` says that the user asked for the long limit.
    Pending {
        long: bool,
    },
    Solved(Arc<Solution>),
}

impl State {
    /// Whether only a longer solve can bring an answer.
    pub fn is_cut_short(&self) -> bool {
        matches!(self, State::Solved(it) if it.is_out_of_time() || it.answer.obstacle() == Some(&Reason::Cancelled))
    }
}

/// How a query stands, at a glance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Standing {
    /// A `solve` with a verdict.
    Answered,
    Holds,
    Fails,
    Pending,
    /// An error or a limit stops it, or nobody has asked.
    Unsolved,
}

impl Standing {
    pub fn of(item: &Item, state: &State) -> Standing {
        let answer = match state {
            State::Solved(solution) => &solution.answer,
            State::Pending { .. } => return Standing::Pending,
            State::Broken | State::Idle => return Standing::Unsolved,
        };
        let asserted = item.kind() == Some(QueryKind::Assert);
        match answer.verdict {
            // Products can leave the verdict open although a counterexample is known.
            Verdict::Unknown(_) if asserted && answer.counterexample.is_some() => Standing::Fails,
            Verdict::Unknown(_) => Standing::Unsolved,
            _ if !asserted => Standing::Answered,
            Verdict::True => Standing::Holds,
            Verdict::False | Verdict::Contingent => Standing::Fails,
        }
    }
}

/// An answer, with what it says about the parts of its query. It holds no positions, so it serves
/// every item that has the same query.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Solution {
    pub answer: Answer,
    /// The time limit that it had.
    pub limit: Duration,
    has_used_its_time: bool,
    blame: Option<Blame>,
    /// The variables of a failed assertion that it would be enough to make numbers.
    lacking_num: Vec<Name>,
    /// The warning for an assertion that may hold only because a root is irrational.
    irrational: Option<String>,
}

impl Solution {
    pub fn new(answer: Answer, limit: Duration) -> Solution {
        Solution { answer, limit, has_used_its_time: false, blame: None, lacking_num: Vec::new(), irrational: None }
    }

    /// Says whether the solver was still at work when its time was up.
    pub fn with_time_used(self, has_used_its_time: bool) -> Solution {
        Solution { has_used_its_time, ..self }
    }

    /// Whether more time could bring more of the answer. A recursion has the same reason whether the
    /// solver gave up on it or the clock did.
    pub fn is_out_of_time(&self) -> bool {
        match self.answer.obstacle() {
            Some(Reason::Time) => true,
            Some(Reason::Recursion(_)) => self.has_used_its_time,
            _ => false,
        }
    }

    /// The same solution with the conjuncts, premises, missing sorts or irrational roots that account for it.
    pub fn with_blame(&self, _file: &File, item: &Item, limits: &Limits) -> Option<Solution> {
        let asserted = item.draft().filter(|_| item.kind() == Some(QueryKind::Assert));
        let irrational = asserted.and_then(|query| fo_explainer::irrational_warning(query, &self.answer, limits));
        // A premise with irrational roots is impossible here, and that warning says why.
        let blame = blame::find(item, &self.answer, limits).filter(|_| irrational.is_none());
        let lacking_num = numbers::lacking(item, &self.answer, limits).unwrap_or_default();
        let has_news = blame.is_some() || !lacking_num.is_empty() || irrational.is_some();
        has_news.then(|| Solution { blame, lacking_num, irrational, ..self.clone() })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Options {
    /// `None` follows each item's own notation.
    pub notation: Option<Notation>,
    pub answer_hints: bool,
    pub sort_hints: bool,
    /// The most characters in a hint.
    pub hint_length: usize,
}

impl Default for Options {
    fn default() -> Options {
        Options { notation: None, answer_hints: true, sort_hints: true, hint_length: 60 }
    }
}

/// A file together with the state of its queries.
pub struct Answers<'a> {
    pub(crate) file: &'a File,
    options: &'a Options,
    /// What a subformula or a definition is solved for.
    pub(crate) form: Form,
    states: &'a dyn Fn(&Item) -> State,
    /// For each notation, with fractions and with decimals.
    printers: Vec<(Printer, Printer)>,
}

impl<'a> Answers<'a> {
    /// `states` is asked only about queries that have a [draft](Item::draft).
    pub fn new(file: &'a File, options: &'a Options, states: &'a dyn Fn(&Item) -> State) -> Answers<'a> {
        let printers = [Notation::Ascii, Notation::Unicode].map(|notation| Printer { notation, ..file.printer() });
        Answers {
            file,
            options,
            form: Form::Short,
            states,
            printers: printers.map(|it| (it.clone(), it.with_decimals())).into(),
        }
    }

    /// Has subformulas and definitions solved for this form, in place of the short one.
    pub fn with_form(self, form: Form) -> Answers<'a> {
        Answers { form, ..self }
    }

    pub fn state(&self, item: &Item) -> State {
        if item.draft().is_some() { (self.states)(item) } else { State::Broken }
    }

    /// The printer for what is said about `item`.
    pub fn printer(&self, item: &Item) -> &Printer {
        let wanted = self.options.notation.unwrap_or_else(|| notation(source(item)));
        let (fractions, decimals) = &self.printers[usize::from(wanted == Notation::Unicode)];
        if self.file.uses_decimals(item) { decimals } else { fractions }
    }
}
