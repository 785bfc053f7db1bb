//! The steps from where the rules stop to the answer.

use fo_core::{Formula, Sentence, sentence};

use super::scene::Told;
use crate::narrate::spelling::Spelling;
use crate::trace::Rule::{self, Named};
use fo_basis::Verdict;
use fo_basis::flat::Var;

const FINAL_CHECK: Rule = Named("final check");

/// What the rules cannot work on.
#[derive(Clone, Copy)]
pub enum HandOver {
    WholeNumbers,
    Products,
    Recursion,
}

/// The step to the closed formula that says whether the cases come to `truth` for all values of `free`.
pub(in crate::narrate) fn final_check(spelling: &Spelling, truth: bool, free: &[Var]) -> Told {
    let values = match free {
        [] => "anything".into(),
        _ => sentence!("any values of {}", Sentence::list(free.iter().map(|var| spelling.var(*var)))),
    };
    let sentence = if truth {
        sentence!("No rule applies, but the cases may cover everything. Ask whether {} can escape them all.", values)
    } else {
        sentence!("No rule applies, but the cases may be empty. Ask whether {} can satisfy one.", values)
    };
    Told::step(FINAL_CHECK, sentence)
}

/// The step from `reached` to the answer, which reads differently.
pub(in crate::narrate) fn last_step(reached: &Formula, verdict: &Verdict, hand_over: Option<HandOver>) -> Told {
    let has_true_case = matches!(reached, Formula::Or(cases) if cases.contains(&Formula::Bool(true)));
    let (rule, sentence) = match (hand_over, verdict) {
        (Some(HandOver::WholeNumbers), _) => {
            (Named("whole numbers"), "The rules do not know them, so the search answers.")
        }
        (Some(HandOver::Products), _) => {
            (Named("product"), "No factor becomes fixed, so the rules stop and the search answers.")
        }
        (Some(HandOver::Recursion), _) => {
            (Named("recursion"), "The rules cannot expand it, so unfolding it from the goal answers.")
        }
        (None, Verdict::True) if has_true_case => (FINAL_CHECK, "One case is true, so the others do not matter."),
        (None, Verdict::True) => (FINAL_CHECK, "The search finds no values that escape all the cases."),
        (None, Verdict::False) => (FINAL_CHECK, "The search finds no values that satisfy a case."),
        (None, _) => {
            (Named("simplification"), "No rule applies. Put subterms back, drop what the rest implies, and join cases.")
        }
    };
    Told::step(rule, sentence)
}
