//! From a query to its answer.

use fo_budget::{Fallible, Phase, TryOption, at_most, attempt, effort, on_products};
use fo_core::{Formula, Model, Objective, is_auxiliary};

use crate::engine;
use crate::optimum::optimise;
use crate::{Answer, Engine, Form, Note, Reason, Verdict, count, witnesses};
use fo_basis::question::{Question, Side};
use fo_basis::solutions::Solutions;
use fo_forms::short::{self, Cases, short_form};
use fo_machine::{Aim, Shape, Unfolded, has_deep_calls, has_recursive_domain, unfold};
use fo_rules::narrate::{HandOver, Recorder};

/// The values of inner variables may take this many steps, besides a multiple of what the verdict took.
const WITNESS_STEPS: u64 = 2_000_000;
/// Values that the user asked for may take this many times as long.
const OWED_FACTOR: u64 = 16;
const NO_VALUES: &str = "values exist, but finding them takes too many steps";

/// The way from a query to its answer.
pub(crate) fn answer(question: &Question, engine: Engine, form: Form) -> Fallible<Answer> {
    conclude(question, unfold(question, engine.into(), Aim::Form)?, form)
}

pub(crate) fn verdict(question: &Question) -> Fallible<Verdict> {
    unfold(question, Engine::Auto.into(), Aim::Verdict)?.solutions.verdict()
}

/// The answer by the rules, which report their steps. They start from what a recursion unfolds to.
pub(crate) fn answer_by_rules(question: &Question, recorder: &mut Recorder) -> Fallible<Answer> {
    let mut unfolded = match question.query.recursive_definition() {
        Some(_) => unfold(question, Engine::Auto.into(), Aim::Form)?,
        None => return conclude(question, by_rules(question.borrowed(), recorder)?, Form::Cases),
    };
    let plain = match &unfolded.shape {
        Shape::Formula(plain) => plain.query.formula.clone(),
        Shape::Values => unfolded.solutions.cases()?,
        Shape::Partial(_) => {
            recorder.hand_over(HandOver::Recursion);
            return conclude(question, unfolded, Form::Cases);
        }
    };
    conclude(question, by_rules(question.with_formula(plain), recorder)?, Form::Cases)
}

/// The question as the rules read it, with their steps reported.
fn by_rules<'a>(question: Question<'a>, recorder: &mut Recorder) -> Fallible<Unfolded<'a>> {
    Ok(Unfolded {
        solutions: engine::open_rules(&question, Some(recorder))?,
        shape: Shape::Formula(Box::new(question)),
    })
}

/// The verdict, the values and the forms, whichever engine has read the question.
fn conclude(question: &Question, Unfolded { mut solutions, shape }: Unfolded, form: Form) -> Fallible<Answer> {
    let solutions = &mut *solutions;
    let mut answer = Answer::of(solutions.verdict()?);
    let is_vacuous = answer.verdict == Verdict::True && solutions.has_values(Side::Example)? == Ok(false);
    // The values come first, since they are worth having even if the solved form is out of reach.
    give_values(solutions, &mut answer)?;
    let objective = question.query.objective.as_ref();
    let outcome = attempt(|| match (objective, &answer.verdict) {
        (_, Verdict::False) => Ok(()),
        _ if is_vacuous => Ok(()),
        (Some(objective), _) => give_optimum(question, solutions, &shape, objective, &mut answer),
        (None, Verdict::Contingent) => give_forms(question, solutions, &shape, form, &mut answer),
        (None, Verdict::True) => give_table(question, &Formula::Bool(true), &mut answer),
        (None, Verdict::Unknown(_)) => Ok(()),
    })?;
    answer.reason = outcome.err().or(answer.reason.take());
    if objective.is_none() {
        // With the solved form, the engine may have smaller values.
        give_values(solutions, &mut answer)?;
        give_what_was_found(solutions, shape, &mut answer)?;
    }
    give_inner_values(question, solutions, &mut answer)?;
    answer.note = if is_vacuous { Some(Note::EmptySort) } else { solutions.note() };
    Ok(answer.only(form))
}

fn give_optimum(
    question: &Question,
    solutions: &mut dyn Solutions,
    shape: &Shape,
    objective: &Objective,
    answer: &mut Answer,
) -> Fallible {
    let _phase = Phase::Optimum.enter();
    let outcome = attempt(|| match shape {
        Shape::Formula(plain) => optimise(plain, objective),
        Shape::Values => optimise(&question.with_formula(solutions.cases()?), objective),
        // The bounds that gave a verdict over a recursive sort say nothing of how many members it has.
        Shape::Partial(_) if has_recursive_domain(question) => optimise(question, objective),
        Shape::Partial(_) => optimise(&question.with_formula(solutions.solved_form()??), objective),
    })?;
    let mut example = None;
    if let Ok(Some(best)) = &outcome {
        (answer.optimum, example) = (Some(best.optimum.clone()), best.example.clone());
    }
    if example.is_none() && answer.verdict != Verdict::False {
        let seek = || attempt(|| witnesses::with_objective(question, objective, find_example));
        example = at_most(WITNESS_STEPS + 4 * effort(), seek)?.and_then(|found| found.ok()?);
    }
    answer.example = example.map(Model::new).or(answer.example.take());
    Ok(outcome.map(drop)?)
}

/// The short form and the table come first, since the list of cases may be out of reach.
fn give_forms(
    question: &Question,
    solutions: &mut dyn Solutions,
    shape: &Shape,
    form: Form,
    answer: &mut Answer,
) -> Fallible {
    let _phase = Phase::Short.enter();
    let mut cases = Cases::new(solutions);
    let plain = if let Shape::Formula(plain) = shape { Some(&**plain) } else { None };
    answer.short = match plain {
        Some(plain) if form != Form::Cases => short_form(plain, &mut cases)?,
        _ => on_products(|| cases.all())?.ok(),
    };
    answer.table = cases.known().and_then(|cases| short::table::of_cases(question, cases));
    if answer.table.is_none() && plain.is_some() {
        let solved = cases.known().filter(|_| question.query.queues).or(answer.short.as_ref()).or(cases.known());
        if let Some(equivalent) = solved.or(plain.map(|plain| &plain.query.formula)).cloned() {
            give_table(question, &equivalent, answer)?;
        }
    }
    if form != Form::Cases {
        let table = answer.table.as_ref();
        let short = answer.short.take().try_unwrap_or_else(|| short::from_cases(question, &mut cases, table))?;
        answer.short = Some(if let Some(table) = table { short::by_values(short, table) } else { short });
    }
    if form != Form::Short {
        answer.solved = Some(match (on_products(|| cases.all())?, &answer.table) {
            (Err(_), Some(table)) => Formula::any(table.solutions().collect()),
            (listed, _) => listed?,
        });
    }
    Ok(())
}

/// A limit of the user's is a reason, so that more time is known to help. That the solutions are out of reach is none.
fn give_table(question: &Question, equivalent: &Formula, answer: &mut Answer) -> Fallible {
    let _phase = Phase::Cases.enter();
    match attempt(|| count::table(question, equivalent, answer.example.as_ref().map(Model::formula)))? {
        Ok(table) => answer.table = table,
        Err(Reason::Recursion(_) | Reason::Size(_)) => {}
        Err(reason) => answer.reason = Some(reason),
    }
    Ok(())
}

/// In place of a form that is missing: the first cases, or a consequence.
fn give_what_was_found(solutions: &mut dyn Solutions, shape: Shape, answer: &mut Answer) -> Fallible {
    match (shape, answer.obstacle()) {
        (Shape::Partial(Some(first)), Some(_)) if answer.verdict != Verdict::True => {
            (answer.partial, answer.has_more_cases) = (Some(first.cases), first.has_more);
        }
        (Shape::Formula(_), Some(Reason::Products(_))) => {
            answer.derived = attempt(|| solutions.derived())?.ok().flatten();
        }
        _ => {}
    }
    Ok(())
}

fn values_of(answer: &mut Answer, side: Side) -> &mut Option<Model> {
    if side.truth() { &mut answer.example } else { &mut answer.counterexample }
}

/// Where values exist and are missing, the answer has a reason.
fn give_values(solutions: &mut dyn Solutions, answer: &mut Answer) -> Fallible {
    let _phase = Phase::Values.enter();
    for side in Side::BOTH {
        if attempt(|| solutions.has_values(side))? == Ok(Ok(true)) {
            match attempt(|| solutions.values(side))? {
                Ok(values) => *values_of(answer, side) = values.map(Model::new),
                Err(reason) if values_of(answer, side).is_none() => _ = answer.reason.get_or_insert(reason),
                Err(_) => {}
            }
        }
    }
    Ok(())
}

/// Extends the values to the variables that are quantified in effect. Those that lead the query are what the user
/// asked for, so they get more steps, and a reason if those do not do.
fn give_inner_values(question: &Question, solutions: &mut dyn Solutions, answer: &mut Answer) -> Fallible {
    let _phase = Phase::Values.enter();
    for side in Side::BOTH {
        if attempt(|| solutions.has_values(side))? != Ok(Ok(true)) {
            continue;
        }
        let values = values_of(answer, side)
            .take()
            .map(|model| model.formula().clone())
            .and_then(witnesses::without_auxiliaries);
        let is_owed = values.is_none() && question.leading(side).0.iter().any(|var| !is_auxiliary(&var.name));
        let steps = (WITNESS_STEPS + 4 * effort()).saturating_mul(if is_owed { OWED_FACTOR } else { 1 });
        let complete =
            at_most(steps, || attempt(|| witnesses::complete(question, side, values.as_ref(), find_example)))?;
        let values = match complete {
            Some(Ok(Some(complete))) => Some(complete),
            outcome => {
                let reason = outcome.and_then(Result::err).unwrap_or_else(|| Reason::Size(NO_VALUES.to_owned()));
                answer.reason = answer.reason.take().or(is_owed.then_some(reason));
                values
            }
        };
        *values_of(answer, side) = values.map(Model::new);
    }
    Ok(())
}

fn find_example(question: &Question) -> Fallible<Option<Formula>> {
    if !has_deep_calls(question) {
        return engine::example(question);
    }
    let mut solutions = unfold(question, Engine::Auto.into(), Aim::Example)?.solutions;
    if solutions.has_values(Side::Example)?? { solutions.values(Side::Example) } else { Ok(None) }
}
