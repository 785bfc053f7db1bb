//! Turns a run of the rules into a derivation that a person can follow.
//!
//! The rules report each step with the cases that it leaves. The [`Narrator`] keeps its own copy of the
//! formula, in the order and spelling that the reader last saw, and compares: what differs is the
//! rewritten part, and a step that leaves no difference is not shown.

mod decomposition;
mod narrator;
mod outline;
mod placement;
mod shown;
mod spelling;
mod wording;

use fo_core::rewrite::calls_in;
use fo_core::{Formula, Query, Sentence, sentence};

pub(crate) use narrator::Narrator;
pub use wording::HandOver;
pub(crate) use wording::Move;

use crate::trace::Derivation;
use fo_basis::flat::{Nested, Vars};
use fo_basis::question::Question;
use fo_basis::symbol::Symbols;
use fo_basis::{Answer, Verdict};

/// A run is followed this far even if fewer steps are wanted, so that their count is exact.
const LEAST_FOLLOWED: usize = 1000;

pub struct Recorder {
    most_steps: usize,
    normalised: Option<Formula>,
    narrator: Option<Narrator>,
    hand_over: Option<HandOver>,
}

impl Recorder {
    pub fn new(most_steps: usize) -> Recorder {
        Recorder { most_steps, normalised: None, narrator: None, hand_over: None }
    }

    /// The rules are about to resolve `formula`. The free variables of `question` are the first of `vars`.
    pub fn start(&mut self, question: &Question, formula: &Nested, vars: &Vars, symbols: &Symbols) -> &mut Narrator {
        let spelling = spelling::Spelling::new(question, symbols.clone());
        let narrator = Narrator::new(spelling, formula, vars, self.most_steps.max(LEAST_FOLLOWED));
        self.normalised = Some(narrator.whole());
        self.narrator.insert(narrator)
    }

    /// The rules leave the rest of the work to another engine.
    pub fn hand_over(&mut self, reason: HandOver) {
        self.hand_over = Some(reason);
    }

    /// The derivation, with a last step from where the rules stopped to the answer.
    pub fn finish(self, query: &Query, answer: Answer) -> Derivation {
        let record = self.narrator.map(Narrator::finish).unwrap_or_default();
        let (mut steps, mut sections) = (record.steps, record.sections);
        let reached = steps.last().map(|step| &step.formula).or(self.normalised.as_ref()).unwrap_or(&query.formula);
        let is_complete = record.is_complete || self.normalised.is_none();
        if let Some(result) = result(&answer).filter(|result| is_complete && result.to_string() != reached.to_string())
        {
            let told = wording::last_step(reached, &answer.verdict, self.hand_over);
            steps.push(told.into_step(reached.clone(), result.clone(), result));
        }
        let omitted = record.unfollowed + steps.len().saturating_sub(self.most_steps);
        steps.truncate(self.most_steps);
        sections.iter_mut().for_each(|section| section.steps.end = section.steps.end.min(steps.len()));
        sections.retain(|section| !section.steps.is_empty());
        Derivation {
            normalised: self.normalised,
            normalisation: normalisation(query),
            steps,
            sections,
            omitted,
            answer,
        }
    }
}

fn result(answer: &Answer) -> Option<Formula> {
    match answer.verdict {
        Verdict::True => Some(Formula::Bool(true)),
        Verdict::False => Some(Formula::Bool(false)),
        Verdict::Contingent => answer.solved.clone(),
        Verdict::Unknown(_) => None,
    }
}

fn normalisation(query: &Query) -> Sentence {
    let calls = calls_in(&query.formula);
    let (has_calls, has_members) = (!calls.is_empty(), calls.iter().any(|call| call.index.is_some()));
    let expansion = match (query.recursive_definition(), has_members, has_calls) {
        (Some(_), ..) => "Unfold the recursion from the goal. ",
        (None, true, _) => "Expand the calls, with solved forms for the earlier members of a family. ",
        (None, false, true) => "Expand the calls. ",
        (None, false, false) => "",
    };
    sentence!("{}Keep only negations, conjunctions and existential quantifiers, and name each subterm.", expansion)
}
