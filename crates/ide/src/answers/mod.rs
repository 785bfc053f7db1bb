//! How the answers to a file's queries are shown.

mod blame;
mod hints;
mod problems;
mod report;

use std::sync::Arc;
use std::time::Duration;

use fo_analysis::{File, Item};
use fo_logic::{Notation, Printer};
use fo_solver::{Answer, Limits};

pub use hints::{Hint, HintKind, Lens, LensKind};
pub use problems::{Level, Problem};
pub use report::Report;

use self::blame::Blame;
use crate::cursor::source;
use crate::style::notation;

/// Where a query stands.
#[derive(Clone, Debug)]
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

/// An answer, with what it says about the parts of its query. It holds no positions, so it serves
/// every item that has the same query.
#[derive(Clone, Debug)]
pub struct Solution {
    pub answer: Answer,
    /// The time limit that it had.
    pub limit: Duration,
    blame: Option<Blame>,
}

impl Solution {
    pub fn new(answer: Answer, limit: Duration) -> Solution {
        Solution { answer, limit, blame: None }
    }

    /// The same solution with the conjuncts or premises that account for it, if the solver finds some.
    pub fn with_blame(&self, file: &File, item: &Item, limits: &Limits) -> Option<Solution> {
        blame::find(file, item, &self.answer, limits).map(|blame| Solution { blame: Some(blame), ..self.clone() })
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
    states: &'a dyn Fn(&Item) -> State,
    printers: [Printer; 2],
}

impl<'a> Answers<'a> {
    /// `states` is asked only about queries that no error stops.
    pub fn new(file: &'a File, options: &'a Options, states: &'a dyn Fn(&Item) -> State) -> Answers<'a> {
        let ascii = file.printer();
        Answers { file, options, states, printers: [Printer { notation: Notation::Unicode, ..ascii.clone() }, ascii] }
    }

    pub fn state(&self, item: &Item) -> State {
        if item.query().is_some() { (self.states)(item) } else { State::Broken }
    }

    /// The printer for what is said about `item`.
    pub fn printer(&self, item: &Item) -> &Printer {
        let wanted = self.options.notation.unwrap_or_else(|| notation(source(item)));
        &self.printers[usize::from(wanted == Notation::Ascii)]
    }
}
