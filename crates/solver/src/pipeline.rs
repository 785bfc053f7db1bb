//! From a query to its answer.

use fo_logic::Formula;

use crate::budget::{at_most, attempt, effort};
use crate::engine::{self, Solutions};
use crate::optimum::optimise;
use crate::question::{Question, Side};
use crate::{Answer, Engine, Form, Reason, Verdict, witnesses};

/// The values of inner variables may take this many steps, besides a multiple of what the verdict took.
const WITNESS_STEPS: u64 = 2_000_000;

pub(crate) fn answer(question: &Question, engine: Engine, form: Form) -> Answer {
    let mut solutions = engine::open(question, engine);
    conclude(question, &mut *solutions, form)
}

/// The verdict, the values and the forms, whichever engine has read the question.
pub(crate) fn conclude(question: &Question, solutions: &mut dyn Solutions, form: Form) -> Answer {
    let mut answer = Answer::of(solutions.verdict());
    // The values come first: they are worth having even if the solved form is out of reach.
    let mut values = Values::default();
    values.update(question, solutions, &mut answer);
    if let Some(objective) = question.query.objective().filter(|_| answer.verdict != Verdict::False) {
        optimise(question, &objective, &mut answer);
        return answer.only(form);
    }
    if answer.verdict == Verdict::Contingent {
        give_forms(solutions, form, &mut answer);
        values.update(question, solutions, &mut answer);
    }
    if matches!(answer.obstacle(), Some(Reason::Products(_))) {
        answer.derived = attempt(|| solutions.derived()).ok().flatten();
    }
    answer.only(form)
}

fn give_forms(solutions: &mut dyn Solutions, _form: Form, answer: &mut Answer) {
    match attempt(|| solutions.cases()) {
        Ok(cases) => answer.solved = Some(cases),
        Err(reason) => answer.reason = Some(reason),
    }
    answer.short = answer.solved.clone();
}

/// The values that the engine has given so far. It may find smaller ones once it has the solved form.
#[derive(Default)]
struct Values(Vec<(Side, Option<Formula>)>);

impl Values {
    fn update(&mut self, question: &Question, solutions: &mut dyn Solutions, answer: &mut Answer) {
        for side in Side::BOTH {
            let Ok(Ok(true)) = attempt(|| solutions.has_values(side)) else { continue };
            let Ok(values) = attempt(|| solutions.values(side)) else { continue };
            let entry = (side, values);
            if !self.0.contains(&entry) {
                let complete = attempt(|| witnesses::complete(question, side, entry.1.clone(), find_example));
                let complete = complete.unwrap_or_else(|_| entry.1.clone());
                *(if side.truth() { &mut answer.example } else { &mut answer.counterexample }) = complete;
                self.0.push(entry);
            }
        }
    }
}

fn find_example(question: &Question) -> Option<Formula> {
    let search = || attempt(|| engine::open(question, Engine::Auto).values(Side::Example));
    at_most(WITNESS_STEPS + 4 * effort(), search)?.ok()?
}
