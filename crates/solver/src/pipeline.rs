//! From a query to its answer.

use fo_logic::Formula;

use crate::budget::{at_most, attempt, effort};
use crate::engine::Solutions;
use crate::optimum::optimise;
use crate::question::{Question, Side};
use crate::rules::Recorder;
use crate::short::{Cases, short_form, table};
use crate::unfold::{Aim, Shape, Unfolded, unfold};
use crate::{Answer, Engine, Form, Reason, Verdict, witnesses};

/// The values of inner variables may take this many steps, besides a multiple of what the verdict took.
const WITNESS_STEPS: u64 = 2_000_000;

/// The way from a query to its answer.
pub(crate) fn answer(question: &Question, engine: Engine, form: Form) -> Answer {
    conclude(question, unfold(question, engine, Aim::Form), form)
}

pub(crate) fn verdict(question: &Question) -> Verdict {
    unfold(question, Engine::Auto, Aim::Verdict).solutions.verdict()
}

/// The answer by the rules, which report their steps. They start from what a recursion unfolds to.
pub(crate) fn answer_by_rules(question: &Question, recorder: &mut Recorder) -> Answer {
    let mut unfolded = match question.query.recursive_definition() {
        Some(_) => unfold(question, Engine::Auto, Aim::Form),
        None => return conclude(question, Unfolded::by_rules(question.borrowed(), recorder), Form::Cases),
    };
    let plain = match &unfolded.shape {
        Shape::Formula(plain) => plain.query.formula.clone(),
        Shape::Values => unfolded.solutions.cases(),
        Shape::Partial(_) => return conclude(question, unfolded, Form::Cases),
    };
    conclude(question, Unfolded::by_rules(question.with_formula(plain), recorder), Form::Cases)
}

/// The verdict, the values and the forms, whichever engine has read the question.
fn conclude(question: &Question, Unfolded { mut solutions, shape }: Unfolded, form: Form) -> Answer {
    let solutions = &mut *solutions;
    let mut answer = Answer::of(solutions.verdict());
    // The values come first: they are worth having even if the solved form is out of reach.
    let mut values = Values::default();
    values.update(question, solutions, &mut answer);
    if let Some(objective) = question.query.objective().filter(|_| answer.verdict != Verdict::False) {
        match shape {
            Shape::Formula(plain) => optimise(&plain, &objective, &mut answer),
            Shape::Values => optimise(&question.with_formula(solutions.cases()), &objective, &mut answer),
            Shape::Partial(_) => answer.reason = attempt(|| solutions.cases()).err(),
        }
        return answer.only(form);
    }
    if answer.verdict == Verdict::Contingent {
        give_forms(solutions, &shape, form, &mut answer);
        values.update(question, solutions, &mut answer);
    }
    if let Shape::Partial(cases) = shape {
        answer.partial = cases.filter(|_| answer.obstacle().is_some());
    } else if matches!(answer.obstacle(), Some(Reason::Products(_))) {
        answer.derived = attempt(|| solutions.derived()).ok().flatten();
    }
    answer.only(form)
}

/// The short form comes first, since the list of cases may be out of reach.
fn give_forms(solutions: &mut dyn Solutions, shape: &Shape, form: Form, answer: &mut Answer) {
    let mut cases = Cases::new(solutions);
    let outcome = attempt(|| {
        if form != Form::Cases {
            let short = if let Shape::Formula(plain) = shape { short_form(plain, &mut cases) } else { cases.all() };
            answer.table = table::of(cases.known().unwrap_or(&short)).or_else(|| table::of(&short));
            answer.short = Some(short);
        }
        if form != Form::Short {
            answer.solved = Some(cases.all());
        }
    });
    answer.reason = outcome.err();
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
    let search = || attempt(|| unfold(question, Engine::Auto, Aim::Example).solutions.values(Side::Example));
    at_most(WITNESS_STEPS + 4 * effort(), search)?.ok()?
}
