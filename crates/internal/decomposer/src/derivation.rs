//! A run of the rules, as data.

use fo_core::{Formula, Name, Sentence};

use crate::budget::Limit;
use crate::theory::Title;

/// Which set of rules is run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rules {
    /// For infinitely decomposable theories.
    Five,
    /// For zero-infinitely decomposable theories.
    Six,
}

impl Rules {
    pub fn count(self) -> u8 {
        match self {
            Rules::Five => 5,
            Rules::Six => 6,
        }
    }

    /// Where the thesis lists them.
    pub fn section(self) -> &'static str {
        match self {
            Rules::Five => "2.3.3",
            Rules::Six => "3.3.3",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Derivation {
    pub rules: Rules,
    pub theory: Title,
    /// The preparation, the rules and the conclusion, in that order.
    pub steps: Vec<Step>,
    /// How many steps of the rules were taken but not recorded. The steps of the conclusion come after them.
    pub omitted: usize,
    /// `true`, `false` or a disjunction of cases, equivalent to the query. `None` if the rules did not finish.
    pub result: Option<Formula>,
    pub verdict: Verdict,
}

/// As the solver's: over all values that the declared sorts leave to the free variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    True,
    False,
    Contingent,
    Unknown(Limit),
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    pub rule: Rule,
    /// How many negations stand around the rewritten part. The rules work from the inside out, so deeper steps come
    /// before the one that uses their result. The steps of a [`Rule::Check`] follow it, from depth 1.
    pub depth: usize,
    pub sentence: Sentence,
    /// The rewritten part. Where the theory has only numbers, its free variables are numbers.
    pub before: Formula,
    pub after: Formula,
    /// Whether it is bookkeeping that a reader may skip.
    pub routine: bool,
    /// The decomposition that the rule used.
    pub parts: Option<Parts>,
    /// The whole formula after the step, which is equivalent to the query. A check works aside, so for its steps
    /// this is the result, as the check leaves it.
    pub formula: Formula,
}

/// What justifies a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// One of the 5 or the 6.
    Numbered(u8),
    /// Calls, `let`, `exists!` and `exists?` are written out.
    Expansion,
    /// Property 2.3.1.3.
    Normalisation,
    /// The conjunctions become members of `A` (properties 2.3.2.2 and 3.3.2.2).
    Working,
    /// A shortcut that is none of the rules, such as dropping a formula that occurs twice.
    Simplification,
    /// The result is read off the solved formulas (2.3.4 and 3.3.4).
    Conclusion,
    /// Whether some or all values satisfy the result, which the same rules decide.
    Check,
}

impl Rule {
    /// `rule 3`, `normalise`, …
    pub fn label(self) -> String {
        match self {
            Rule::Numbered(number) => format!("rule {number}"),
            Rule::Expansion => "expand".into(),
            Rule::Normalisation => "normalise".into(),
            Rule::Working => "working formula".into(),
            Rule::Simplification => "simplify".into(),
            Rule::Conclusion => "conclude".into(),
            Rule::Check => "check".into(),
        }
    }
}

/// A [`Decomposition`](crate::Decomposition), written out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parts {
    /// At most one solution.
    pub first: Part,
    /// Infinitely many solutions, or with the 6 rules possibly none.
    pub second: Part,
    /// Exactly one solution.
    pub third: Part,
    /// The block's free variables, and those of the first part.
    pub reachable: Vec<Name>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    pub variables: Vec<Name>,
    /// A conjunction of atoms, without the quantifier.
    pub formula: Formula,
}
