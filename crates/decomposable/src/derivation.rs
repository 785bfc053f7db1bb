//! The steps of a run, or why there is none.

use std::fmt;

use fo_logic::internal::{Lower, lower};
use fo_logic::{Formula, Name, Printer, Sentence};

use crate::{Rule, Rules, Title, Verdict};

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

impl Lower<fo_decomposer::Derivation> for Derivation {
    fn lower(derivation: &fo_decomposer::Derivation) -> Derivation {
        Derivation {
            rules: derivation.rules,
            theory: derivation.theory,
            steps: lower(&derivation.steps),
            omitted: derivation.omitted,
            result: lower(&derivation.result),
            verdict: derivation.verdict,
        }
    }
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

impl Lower<fo_decomposer::Step> for Step {
    fn lower(step: &fo_decomposer::Step) -> Step {
        Step {
            rule: step.rule,
            depth: step.depth,
            sentence: lower(&step.sentence),
            before: lower(&step.before),
            after: lower(&step.after),
            routine: step.routine,
            parts: lower(&step.parts),
            formula: lower(&step.formula),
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

impl Lower<fo_decomposer::Parts> for Parts {
    fn lower(parts: &fo_decomposer::Parts) -> Parts {
        Parts {
            first: lower(&parts.first),
            second: lower(&parts.second),
            third: lower(&parts.third),
            reachable: parts.reachable.clone(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    pub variables: Vec<Name>,
    /// A conjunction of atoms, without the quantifier.
    pub formula: Formula,
}

impl Lower<fo_decomposer::Part> for Part {
    fn lower(part: &fo_decomposer::Part) -> Part {
        Part { variables: part.variables.clone(), formula: lower(&part.formula) }
    }
}

/// A query that no theory of the chosen rules covers, or that is too large to be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outside {
    /// It names the atom or the term.
    pub reason: Sentence,
    /// The smallest set of rules that does cover the query: 6 or 28.
    pub covered_by: Option<u8>,
    message: Sentence,
}

impl Lower<fo_decomposer::Outside> for Outside {
    fn lower(outside: &fo_decomposer::Outside) -> Outside {
        Outside { reason: lower(&outside.reason), covered_by: outside.covered_by, message: lower(&outside.message()) }
    }
}

impl Outside {
    /// The reason, and what to run instead.
    pub fn message(&self) -> Sentence {
        self.message.clone()
    }
}

impl fmt::Display for Outside {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message.text(&Printer::default()))
    }
}

impl std::error::Error for Outside {}
