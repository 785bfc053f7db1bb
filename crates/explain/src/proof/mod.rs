//! A proof in any of the seven systems as numbered lines, from which every format is written.

mod lines;
mod render;

use fo_logic::{Notation, Printer, Query};
use fo_proof::{Attempt, Method, Outcome};
use fo_solver::{Limits, Verdict};
use serde::Serialize;

#[derive(Clone, Debug, Default, Serialize)]
pub struct ProofView {
    #[serde(skip)]
    method: Method,
    status: Status,
    /// What was found, in a sentence.
    summary: String,
    skeleton: Option<String>,
    /// Each atom with the value that makes the skeleton false.
    assignment: Vec<(String, bool)>,
    lines: Vec<Line>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Status {
    Proved,
    Falsified,
    #[default]
    Refused,
}

/// Lines are numbered from 1.
#[derive(Clone, Debug, Default, Serialize)]
struct Line {
    /// How many branches or hypotheses are open around it.
    depth: usize,
    text: String,
    rule: String,
    /// The lines that the rule refers to, in words.
    cites: String,
    /// The positions of its neighbours, away from the root of the proof's tree or graph.
    #[serde(skip)]
    links: Vec<usize>,
    /// For a node of a decision diagram, the atom that it tests or its truth value.
    #[serde(skip)]
    decision: Option<String>,
}

/// Proves or falsifies the propositional skeleton of `query`.
pub fn proof(query: &Query, printer: &Printer, method: Method, limits: &Limits) -> ProofView {
    let attempt = fo_proof::prove(query, method).map_err(|refusal| refusal.to_string());
    let view = attempt.and_then(|attempt| present(&attempt, query, printer, method, limits));
    view.unwrap_or_else(|why| ProofView { method, summary: format!("Refused: {why}."), ..ProofView::default() })
}

fn present(
    attempt: &Attempt,
    query: &Query,
    printer: &Printer,
    method: Method,
    limits: &Limits,
) -> Result<ProofView, String> {
    let Attempt { props, goal, outcome } = attempt;
    let (hypotheses, conclusion) = props.sequent(*goal);
    let premises: Vec<String> = hypotheses.iter().map(|(premise, _)| props.text(*premise, printer)).collect();
    let turnstile = match printer.notation {
        _ if premises.is_empty() => "",
        Notation::Ascii => " |= ",
        Notation::Unicode => " ⊢ ",
    };
    let skeleton = format!("{}{turnstile}{}", premises.join(", "), props.text(conclusion, printer));
    let view = ProofView { method, skeleton: Some(skeleton), ..ProofView::default() };
    Ok(match outcome {
        Outcome::Proved(proof) => ProofView {
            status: Status::Proved,
            summary: format!("Valid. {}", legend(method)),
            lines: lines::of_proof(props, printer, proof, *goal)?,
            ..view
        },
        Outcome::Falsified(assignment, diagram) => {
            let by_theory = props.has_opaque_atoms() && fo_solver::decide(query, limits) == Verdict::True;
            let summary = if by_theory {
                "The query is true, but only by the theory: as a propositional formula, this assignment falsifies it."
            } else {
                "Not valid: this assignment falsifies it."
            };
            ProofView {
                status: Status::Falsified,
                summary: summary.to_owned(),
                assignment: assignment.iter().map(|(atom, value)| (props.text(*atom, printer), *value)).collect(),
                lines: diagram.as_ref().and_then(|it| lines::of_diagram(props, printer, it).ok()).unwrap_or_default(),
                ..view
            }
        }
    })
}

fn legend(method: Method) -> &'static str {
    match method {
        Method::Tableau => "Every branch of its tableau closes; + marks a formula as true and - as false.",
        Method::Sequent => "Here is a proof in LK0, from the conclusion up to the axioms.",
        Method::Natural => "Here is a natural deduction; indented lines rest on a hypothesis.",
        Method::Hilbert => "Here is a proof in SKC, which writes every connective with implication and false.",
        Method::Resolution => "The clauses of its negation resolve to the empty clause.",
        Method::Dpll => "Every branch of the search falsifies a clause of its negation.",
        Method::Bdd => "Its decision diagram, built from those of its parts, is the leaf true.",
    }
}

impl ProofView {
    pub fn is_proved(&self) -> bool {
        self.status == Status::Proved
    }
}
