//! From a query to its answer.

use crate::budget::attempt;
use crate::engine::Solutions;
use crate::optimum::optimise;
use crate::question::{Question, Side};
use crate::{Answer, Reason, Verdict};

pub(crate) fn answer(question: &Question, solutions: &mut dyn Solutions) -> Answer {
    let mut answer = Answer::of(solutions.verdict());
    // The values come first: they are worth having even if the solved form is out of reach.
    give_values(solutions, &mut answer);
    if let Some(objective) = question.query.objective().filter(|_| answer.verdict != Verdict::False) {
        optimise(question, &objective, &mut answer);
        return answer;
    }
    if answer.verdict == Verdict::Contingent {
        match attempt(|| solutions.cases()) {
            Ok(cases) => answer.solved = Some(cases),
            Err(reason) => answer.verdict = Verdict::Unknown(reason),
        }
        _ = attempt(|| give_values(solutions, &mut answer));
    }
    if matches!(answer.verdict, Verdict::Unknown(Reason::Products(_))) {
        answer.derived = attempt(|| solutions.derived()).ok().flatten();
    }
    answer
}

fn give_values(solutions: &mut dyn Solutions, answer: &mut Answer) {
    if answer.verdict != Verdict::False {
        answer.example = solutions.values(Side::Example);
    }
    if answer.verdict != Verdict::True {
        answer.counterexample = solutions.values(Side::Counterexample);
    }
}
