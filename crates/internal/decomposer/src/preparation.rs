//! The steps before the rules: from a query to working formulas (properties 2.3.1.3, 2.3.2.2 and 3.3.2.2).

use fo_core::{Formula, Quantifier, Query, Sentence, Term, rewrite, sentence};

use crate::budget::{self, Limit};
use crate::derivation::Rule;
use crate::reading::Problem;
use crate::record::{Recorder, Subject};
use crate::sentences::{listed, sentences, variables};
use crate::syntax::{Atom, Block, Working, conjoin, variables_of};
use crate::theory::Decomposable;

/// The conjunction of working formulas on which the rules start.
pub fn prepare(query: &Query, problem: &Problem, recorder: &mut Recorder) -> Result<Vec<Working>, Limit> {
    recorder.restate(Rule::Expansion, expansion(&query.formula), query.formula.clone(), problem.expanded.clone());

    let negation = problem.negation.clone();
    let normalised = match recorder.subject {
        Subject::Query if negation.block.is_trivial() => negation.children,
        Subject::Query => vec![Working::new(Block::default(), vec![negation])],
        _ => vec![negation],
    };
    let written = recorder.whole(&normalised);
    recorder.restate(Rule::Normalisation, normalisation(problem), problem.expanded.clone(), written.clone());

    let working = working_formulas(recorder.narrator.theory, &normalised, &problem.undeclared.block.atoms)?;
    recorder.restate(Rule::Working, typing(&working), written, recorder.whole(&working));
    Ok(working)
}

/// Drops each `num(x)`, for a theory in which everything is a number.
pub fn without_sorts(formula: &mut Working) {
    formula.block.atoms.retain(|atom| !matches!(atom, Atom::Num(_)));
    formula.children.iter_mut().for_each(without_sorts);
}

/// `¬(∃x̄ (α₁ ∨ α₂) ∧ φ)` is `¬(∃x̄ α₁ ∧ φ) ∧ ¬(∃x̄ α₂ ∧ φ)`, so each case of a block gets a copy of its formula.
pub fn working_formulas(
    theory: &dyn Decomposable,
    normalised: &[Working],
    around: &[Atom],
) -> Result<Vec<Working>, Limit> {
    let (mut working, mut size) = (Vec::new(), 0);
    for formula in normalised {
        let cases = theory.cases(&formula.block.atoms, around);
        budget::check()?;
        for case in cases {
            let children = working_formulas(theory, &formula.children, &[around, &case].concat())?;
            let copy =
                Working::new(Block { variables: formula.block.variables.clone(), atoms: conjoin(&case) }, children);
            size += copy.size();
            budget::check_size(size)?;
            working.push(copy);
        }
    }
    Ok(working)
}

fn expansion(formula: &Formula) -> Sentence {
    let mut abbreviations: Vec<&str> = Vec::new();
    rewrite::visit(formula, &mut |part| {
        let own = match part {
            Formula::Call(call) => Some(call.name.as_str()),
            Formula::Let(..) => Some("let"),
            Formula::Quantified(Quantifier::ExactlyOne, ..) => Some("exists!"),
            Formula::Quantified(Quantifier::AtMostOne, ..) => Some("exists?"),
            Formula::Sugar(sugar) => Some(sugar.word()),
            _ => None,
        };
        let mut words: Vec<&str> = own.into_iter().collect();
        part.each_term(&mut |term| {
            term.visit(&mut |term| {
                if let Term::Sugar(sugar) = term {
                    words.push(sugar.word());
                }
            })
        });
        for word in words {
            if !abbreviations.contains(&word) {
                abbreviations.push(word);
            }
        }
    });
    sentence!("Write out the meaning of {}.", listed(abbreviations.iter().map(|word| format!("`{word}`")), "and"))
}

fn normalisation(Problem { free, frame, .. }: &Problem) -> Sentence {
    let mut said = vec![sentence!("Write the query with negation, conjunction and existence alone, on flat atoms.")];
    if !frame.variables.is_empty() {
        let verdict = if frame.otherwise { "true" } else { "false" };
        let numbers = if frame.variables.len() == 1 { "is a number" } else { "are numbers" };
        let template = "It is {} unless {} {}, so only numbers are considered.";
        said.push(sentence!(template, verdict, variables(&frame.variables), numbers));
    }
    if !free.is_empty() {
        said.push(sentence!("To find its cases, the rules work on its negation, which is negated again around them."));
    }
    sentences(said)
}

fn typing(working: &[Working]) -> Sentence {
    let mut tests = Vec::new();
    let mut pending: Vec<&Working> = working.iter().rev().collect();
    while let Some(formula) = pending.pop() {
        tests.extend(formula.block.atoms.iter().filter(|atom| atom.is_typing()));
        pending.extend(formula.children.iter().rev());
    }
    let tests = conjoin(tests);
    let mut open = variables_of(&tests);
    open.retain(|x| tests.contains(&Atom::Num((*x).clone())) && tests.contains(&Atom::Arbre((*x).clone())));
    let typed = "Each block must say which of its variables are numbers.";
    match (tests.is_empty(), open.is_empty()) {
        (true, _) => sentence!("Write the atoms in the form that the theory solves."),
        (false, true) => typed.into(),
        (false, false) => {
            sentence!("{} Where that is open, as for {}, it is copied for each case.", typed, variables(open))
        }
    }
}
