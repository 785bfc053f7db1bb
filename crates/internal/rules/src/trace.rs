//! The record of a run of the rules.

use std::fmt;
use std::ops::Range;

use fo_core::{Formula, Name, Sentence};

use fo_basis::Answer;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Derivation {
    /// The query with only `~`, `&`, `exists` and flat atoms; `None` if the rules did not start.
    pub normalised: Option<Formula>,
    /// How the query became that.
    pub normalisation: Sentence,
    pub steps: Vec<Step>,
    /// The sub-derivations. Each comes before those inside it.
    pub sections: Vec<Section>,
    /// How many later steps ran without being recorded. For a run of thousands, it is an estimate.
    pub omitted: usize,
    pub answer: Answer,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    pub rule: Rule,
    /// What the step did, in plain words.
    pub description: String,
    /// The same, for printing in another notation.
    pub sentence: Sentence,
    /// Whether it is bookkeeping that a reader can skip.
    pub routine: bool,
    /// The part that the step rewrote.
    pub before: Formula,
    /// What it became.
    pub after: Formula,
    /// The decomposition that the step rests on.
    pub decomposition: Option<Decomposition>,
    /// The whole formula after the step, equivalent to the query.
    pub formula: Formula,
}

/// A solved block in the thesis's three parts (5.2.3). Each part is in the scope of those before it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decomposition {
    /// The free variables that lead an equation, and the variables that their equations lead to.
    pub reachable: Vec<Name>,
    /// The reachable equations; the inequalities, with the unreachable variables that lead no
    /// equation; and the unreachable equations.
    pub parts: [Formula; 3],
}

/// The consecutive steps that work on one case, or inside one negation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Section {
    /// Which case it is and of how many, counted from 1. `None` inside a negation.
    pub case: Option<(usize, usize)>,
    /// Positions in [`Derivation::steps`].
    pub steps: Range<usize>,
    /// The case or the negation.
    pub before: Formula,
    pub after: Formula,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// One of the thesis's 28 rules.
    Numbered(u8),
    /// A step that the thesis lacks. One of Dao's has its number or case in the name.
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
