//! The algorithm of 2.3.4 and 3.3.4: prepare the query, apply the rules, and read off the answer.

use fo_core::Query;

use crate::budget::Limits;
use crate::conclusion::Conclusion;
use crate::derivation::{Derivation, Verdict};
use crate::preparation::{prepare, without_sorts};
use crate::reading::{Frame, Problem};
use crate::record::{Recorder, Subject};
use crate::rules::Procedure;
use crate::sentences::Narrator;
use crate::strategy;
use crate::syntax::Domain;

pub fn derive(
    query: &Query,
    mut problem: Problem,
    procedure: Procedure,
    domain: Domain,
    limits: &Limits,
) -> Derivation {
    let theory = procedure.theory();
    match domain {
        Domain::Numbers => [&mut problem.negation, &mut problem.undeclared].into_iter().for_each(without_sorts),
        Domain::Values => problem.frame = Frame::default(),
    }
    let subject = if problem.free.is_empty() { Subject::Query } else { Subject::Negation };
    let mut recorder = Recorder::new(Narrator { theory, domain }, problem.frame.clone(), subject, limits.steps);
    let mut result = None;
    let verdict = prepare(query, &problem, &mut recorder).and_then(|formulas| {
        let solved = strategy::solve(formulas, procedure, &mut problem.names, &mut recorder)?;
        Conclusion { problem: &mut problem, procedure, recorder: &mut recorder, result: &mut result }.draw(solved)
    });
    if verdict.is_err() {
        recorder.abandon_check();
    }
    let Recorder { steps, omitted, .. } = recorder;
    let verdict = verdict.unwrap_or_else(Verdict::Unknown);
    Derivation { rules: procedure.rules(), theory: theory.title(), steps, omitted, result, verdict }
}
