//! The algorithm of 2.3.4 and 3.3.4: prepare the query, apply the rules, and read off the answer.

use fo_logic::{Formula, Query, Sentence, rewrite, sentence};

use crate::budget::{self, Limits};
use crate::conclusion::Conclusion;
use crate::derivation::{Derivation, Rule, Verdict};
use crate::preparation::{without_sorts, working_formulas};
use crate::reading::{Frame, Problem};
use crate::record::{Recorder, Subject};
use crate::rules::Procedure;
use crate::sentences::{Narrator, listed, sentences};
use crate::strategy;
use crate::syntax::{Atom, Block, Domain, Working};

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
    let verdict = budget::attempt(|| {
        let formulas = prepare(query, &problem, &mut recorder);
        let solved = strategy::solve(formulas, procedure, &mut problem.names, &mut recorder);
        Conclusion { problem: &mut problem, procedure, recorder: &mut recorder, result: &mut result }.draw(solved)
    });
    if verdict.is_err() {
        recorder.abandon_check();
    }
    let Recorder { steps, omitted, .. } = recorder;
    let verdict = verdict.unwrap_or_else(Verdict::Unknown);
    Derivation { rules: procedure.rules(), theory: theory.title(), steps, omitted, result, verdict }
}

/// The conjunction of working formulas on which the rules start.
fn prepare(query: &Query, problem: &Problem, recorder: &mut Recorder) -> Vec<Working> {
    recorder.restate(Rule::Expansion, expansion(&query.formula), query.formula.clone(), problem.expanded.clone());

    let negation = problem.negation.clone();
    let normalised = match recorder.subject {
        Subject::Query if negation.block.is_trivial() => negation.children,
        Subject::Query => vec![Working::new(Block::default(), vec![negation])],
        _ => vec![negation],
    };
    let written = recorder.whole(&normalised);
    recorder.restate(Rule::Normalisation, normalisation(problem), problem.expanded.clone(), written.clone());

    let working = working_formulas(recorder.narrator.theory, &normalised, &problem.undeclared.block.atoms);
    let sentence = match working.iter().any(has_sorts) {
        true => {
            "Say of each variable in a block whether it is a number, with a copy of the block for each possibility."
        }
        false => "Write the atoms in the form that the theory solves.",
    };
    recorder.restate(Rule::Working, sentence.into(), written, recorder.whole(&working));
    working
}

fn has_sorts(formula: &Working) -> bool {
    formula.block.atoms.iter().any(Atom::is_typing) || formula.children.iter().any(has_sorts)
}

fn expansion(formula: &Formula) -> Sentence {
    let mut called = Vec::new();
    rewrite::visit(formula, &mut |part| match part {
        Formula::Call(call) if !called.contains(&call.name.as_str()) => called.push(call.name.as_str()),
        _ => {}
    });
    match called.is_empty() {
        true => "Write out the abbreviations.".into(),
        false => sentence!("Write out the definition of {}.", listed(called, "and")),
    }
}

fn normalisation(problem: &Problem) -> Sentence {
    let form = "Write the query with negation, conjunction and existence alone, on flat atoms.".into();
    sentences(std::iter::once(form).chain(problem.frame.explanation()))
}
