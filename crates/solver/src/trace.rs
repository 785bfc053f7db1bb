//! The record of a run of the rules.

use std::fmt;

use fo_logic::Formula;

use crate::Answer;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Derivation {
    /// The query with only `~`, `&`, `exists` and flat atoms; `None` if a limit came first.
    pub normalised: Option<Formula>,
    pub steps: Vec<Step>,
    /// How many later steps ran without being recorded.
    pub omitted: usize,
    pub answer: Answer,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    pub rule: Rule,
    /// What the step did, in plain words.
    pub description: String,
    /// Whether it is bookkeeping that a reader can skip.
    pub routine: bool,
    /// The whole formula after the step, equivalent to the query.
    pub formula: Formula,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// One of the thesis's 28 rules.
    Numbered(u8),
    /// A step that the thesis lacks: for queues, products, `finite` or propositions.
    Named(&'static str),
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Rule::Numbered(number) => write!(f, "rule {number}"),
            Rule::Named(name) => f.write_str(name),
        }
    }
}
