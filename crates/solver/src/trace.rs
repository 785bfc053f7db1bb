//! The record of a run of the rules.

use std::ops::Range;

use fo_logic::internal::{Lower, lower};
use fo_logic::{Formula, Name, Sentence};

use crate::{Answer, Rule};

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

impl Lower<fo_engine::Derivation> for Derivation {
    fn lower(derivation: &fo_engine::Derivation) -> Derivation {
        Derivation {
            normalised: lower(&derivation.normalised),
            normalisation: lower(&derivation.normalisation),
            steps: lower(&derivation.steps),
            sections: lower(&derivation.sections),
            omitted: derivation.omitted,
            answer: lower(&derivation.answer),
        }
    }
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

impl Lower<fo_engine::Step> for Step {
    fn lower(step: &fo_engine::Step) -> Step {
        Step {
            rule: step.rule,
            description: step.description.clone(),
            sentence: lower(&step.sentence),
            routine: step.routine,
            before: lower(&step.before),
            after: lower(&step.after),
            decomposition: lower(&step.decomposition),
            formula: lower(&step.formula),
        }
    }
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

impl Lower<fo_engine::Decomposition> for Decomposition {
    fn lower(decomposition: &fo_engine::Decomposition) -> Decomposition {
        Decomposition { reachable: decomposition.reachable.clone(), parts: decomposition.parts.each_ref().map(lower) }
    }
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

impl Lower<fo_engine::Section> for Section {
    fn lower(section: &fo_engine::Section) -> Section {
        Section {
            case: section.case,
            steps: section.steps.clone(),
            before: lower(&section.before),
            after: lower(&section.after),
        }
    }
}
