//! From a query to its answer.

use fo_budget::{Fallible, at_most, attempt, effort};
use fo_core::Formula;

use crate::engine::{self, Solutions};
use crate::narrate::{HandOver, Recorder};
use crate::optimum::optimise;
use crate::question::{Question, Side};
use crate::short::{Cases, short_form, table};
use crate::unfold::{Aim, Shape, Unfolded, has_deep_calls, unfold};
use crate::{Answer, Engine, Form, Note, Reason, Verdict, witnesses};

/// The values of inner variables may take this many steps, besides a multiple of what the verdict took.
const WITNESS_STEPS: u64 = 2_000_000;

/// The way from a query to its answer.
pub(crate) fn answer(question: &Question, engine: Engine, form: Form) -> Fallible<Answer> {
    conclude(question, unfold(question, engine, Aim::Form)?, form)
}

pub(crate) fn verdict(question: &Question) -> Fallible<Verdict> {
    unfold(question, Engine::Auto, Aim::Verdict)?.solutions.verdict()
}

/// The answer by the rules, which report their steps. They start from what a recursion unfolds to.
pub(crate) fn answer_by_rules(question: &Question, recorder: &mut Recorder) -> Fallible<Answer> {
    let mut unfolded = match question.query.recursive_definition() {
        Some(_) => unfold(question, Engine::Auto, Aim::Form)?,
        None => return conclude(question, Unfolded::by_rules(question.borrowed(), recorder)?, Form::Cases),
    };
    let plain = match &unfolded.shape {
        Shape::Formula(plain) => plain.query.formula.clone(),
        Shape::Values => unfolded.solutions.cases()?,
        Shape::Partial(_) => {
            recorder.hand_over(HandOver::Recursion);
            return conclude(question, unfolded, Form::Cases);
        }
    };
    conclude(question, Unfolded::by_rules(question.with_formula(plain), recorder)?, Form::Cases)
}

/// The verdict, the values and the forms, whichever engine has read the question.
fn conclude(question: &Question, Unfolded { mut solutions, shape }: Unfolded, form: Form) -> Fallible<Answer> {
    let solutions = &mut *solutions;
    let mut answer = Answer::of(solutions.verdict()?);
    // The values come first, since they are worth having even if the solved form is out of reach.
    // With the solved form, the engine may have smaller ones.
    give_values(solutions, &mut answer)?;
    let objective = question.query.objective.as_ref();
    if answer.verdict == Verdict::Contingent && objective.is_none() {
        give_forms(solutions, &shape, form, &mut answer)?;
        give_values(solutions, &mut answer)?;
    }
    give_inner_values(question, solutions, &mut answer)?;
    match (objective.filter(|_| answer.verdict != Verdict::False), shape) {
        (Some(objective), Shape::Formula(plain)) => optimise(&plain, objective, &mut answer)?,
        (Some(objective), Shape::Values) => {
            optimise(&question.with_formula(solutions.cases()?), objective, &mut answer)?
        }
        (Some(_), Shape::Partial(_)) => answer.reason = attempt(|| solutions.cases())?.err(),
        (None, Shape::Partial(cases)) => answer.partial = cases.filter(|_| answer.obstacle().is_some()),
        (None, _) if matches!(answer.obstacle(), Some(Reason::Products(_))) => {
            answer.derived = attempt(|| solutions.derived())?.ok().flatten();
        }
        (None, _) => {}
    }
    let is_vacuous = answer.verdict == Verdict::True && solutions.has_values(Side::Example)? == Ok(false);
    answer.note = if is_vacuous { Some(Note::EmptySort) } else { solutions.note() };
    Ok(answer.only(form))
}

/// The short form comes first, since the list of cases may be out of reach.
fn give_forms(solutions: &mut dyn Solutions, shape: &Shape, form: Form, answer: &mut Answer) -> Fallible {
    let mut cases = Cases::new(solutions);
    let outcome = attempt(|| {
        if form != Form::Cases {
            let short = if let Shape::Formula(plain) = shape { short_form(plain, &mut cases)? } else { cases.all()? };
            answer.table = table::of(cases.known().unwrap_or(&short)).or_else(|| table::of(&short));
            answer.short = Some(short);
        }
        if form != Form::Short {
            answer.solved = Some(cases.all()?);
        }
        Ok(())
    })?;
    answer.reason = outcome.err();
    Ok(())
}

fn values_of(answer: &mut Answer, side: Side) -> &mut Option<Formula> {
    if side.truth() { &mut answer.example } else { &mut answer.counterexample }
}

fn give_values(solutions: &mut dyn Solutions, answer: &mut Answer) -> Fallible {
    for side in Side::BOTH {
        if attempt(|| solutions.has_values(side))? == Ok(Ok(true))
            && let Ok(values) = attempt(|| solutions.values(side))?
        {
            *values_of(answer, side) = values;
        }
    }
    Ok(())
}

/// Extends the values to the variables that are quantified in effect.
fn give_inner_values(question: &Question, solutions: &mut dyn Solutions, answer: &mut Answer) -> Fallible {
    for side in Side::BOTH {
        let values = values_of(answer, side);
        if attempt(|| solutions.has_values(side))? == Ok(Ok(true)) {
            *values = values.take().and_then(witnesses::without_auxiliaries);
            let complete = || attempt(|| witnesses::complete(question, side, values.as_ref(), find_example));
            if let Some(Ok(Some(complete))) = at_most(WITNESS_STEPS + 4 * effort(), complete)? {
                *values = Some(complete);
            }
        }
    }
    Ok(())
}

fn find_example(question: &Question) -> Fallible<Option<Formula>> {
    if has_deep_calls(question) {
        unfold(question, Engine::Auto, Aim::Example)?.solutions.values(Side::Example)
    } else {
        engine::example(question)
    }
}
