//! From a query to its answer, by the rules.

use fo_logic::{Formula, Quantifier, Query};

use crate::budget::give_up;
use crate::flat::{Atom, Nested, Structure, Var, product_names};
use crate::pipeline::{self, Detail, Question, on_products};
use crate::present::{Verbatim, write_case};
use crate::rules::{Members, Recorder, Run};
use crate::simplify::{shorten, witness};
use crate::{Answer, Reason, Verdict};

pub(crate) fn members() -> Members {
    Members::new(|query: &Query, members| {
        let answer = on_products(|| answer(&Question::new(query, Detail::SolvedForm), members, None)).ok()?;
        match answer.verdict {
            Verdict::Unknown(reason) if !matches!(reason, Reason::Products(_)) => give_up(reason),
            _ => answer.solved,
        }
    })
}

pub(crate) fn answer(question: &Question, members: &mut Members, recorder: Option<&mut Recorder>) -> Answer {
    let mut run = Run::new(question.query.queues);
    let (free, formula) = run.normalise(question.query, &question.free, &question.query.formula, members);
    run.recorder = recorder;
    if let Some(recorder) = run.recorder.as_deref_mut() {
        recorder.start(&formula, &run.vars, &run.symbols);
    }
    let cases = match on_products(|| run.cases(&free, formula)) {
        Ok(cases) => cases,
        Err(reason) if question.names.has_queue_terms => give_up(reason),
        // The search goes further with products than the rules do.
        Err(_) => return pipeline::answer(question, None),
    };
    run.recorder = None;
    let is_queue = |atom: &Atom| matches!(atom, Atom::Is(_, Structure::Queue(_)) | Atom::Periodic(..));
    let mut answer = if cases.iter().flat_map(Nested::all_atoms).any(is_queue) {
        with_queues(question, &mut run, &free, cases)
    } else {
        let mut writer = Verbatim::new(question.names.clone(), &question.free, run.queues);
        let resolved = Formula::any(cases.iter().map(|case| writer.formula(case, &run.vars, &run.symbols)).collect());
        if !question.names.has_queue_terms {
            return pipeline::answer(question, Some(&resolved));
        }
        let plain = Query { formula: resolved, definitions: Default::default(), queues: run.queues };
        let detail = if question.detail == Detail::Verdict { Detail::Verdict } else { Detail::SolvedForm };
        pipeline::answer(
            &Question { query: &plain, free: question.free.clone(), names: question.names.clone(), detail },
            Some(&plain.formula),
        )
    };
    if question.detail == Detail::Examples && !matches!(answer.verdict, Verdict::Unknown(_)) {
        answer.example =
            (answer.verdict != Verdict::False).then(|| example(question, members, Quantifier::Exists)).flatten();
        answer.counterexample =
            (answer.verdict != Verdict::True).then(|| example(question, members, Quantifier::Forall)).flatten();
    }
    answer
}

/// The final validity check and the solved form, for cases that paths cannot express.
fn with_queues(question: &Question, run: &mut Run, free: &[Var], mut cases: Vec<Nested>) -> Answer {
    let products = product_names(cases.iter().flat_map(Nested::all_atoms));
    if !products.is_empty() {
        return Answer::unknown(Reason::Products(products));
    }
    cases.retain(|case| case.negations.is_empty() || run.is_satisfiable(free, case.clone()));
    if cases.is_empty() {
        return Answer::of(Verdict::False);
    } else if !run.is_satisfiable(free, Nested::denying(cases.clone())) {
        return Answer::of(Verdict::True);
    }
    let mut answer = Answer::of(Verdict::Contingent);
    if question.detail > Detail::Verdict {
        let cases = shorten(run, free, cases);
        answer.solved = Some(Formula::any(
            cases.iter().map(|case| write_case(case, &run.vars, &run.symbols, &question.names, true)).collect(),
        ));
    }
    answer
}

/// An example if `leading` is `exists`, a counterexample if it is `forall`.
fn example(question: &Question, members: &mut Members, leading: Quantifier) -> Option<Formula> {
    let (binders, body) = question.leading(leading);
    let names = question.names_with(&binders);
    let wanted = [question.free.clone(), binders].concat();
    let goal = if leading == Quantifier::Forall { !body.clone() } else { body.clone() };
    let mut run = Run::new(question.query.queues);
    let (vars, formula) = run.normalise(question.query, &wanted, &goal, members);
    let case = (!wanted.is_empty()).then(|| on_products(|| witness(&mut run, &vars, formula, &names)))?.ok()??;
    Some(write_case(&case, &run.vars, &run.symbols, &names, true))
}
