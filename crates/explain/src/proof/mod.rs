//! A proof in any of the seven systems as numbered lines, from which every format is written.

mod latex;
mod lines;
mod render;
mod view;

use fo_logic::{Notation, Printer, Query};
use fo_proof::{Attempt, Method, Outcome};
use fo_solver::{Limits, Verdict};

use crate::markup::LATEX_PREAMBLE;
pub use view::ProofView;
use view::{Line, Section, SectionKind, Status};

/// Proves or falsifies the propositional skeleton of `query`.
pub fn proof(query: &Query, printer: &Printer, method: Method, limits: &Limits) -> ProofView {
    let attempt = fo_proof::prove(query, method).map_err(|refusal| refusal.to_string());
    let view = attempt.and_then(|attempt| present(&attempt, query, printer, method, limits));
    let view = view.map(|view| {
        let steps = Section { kind: SectionKind::Steps, title: String::new(), start: 0, end: view.lines.len() };
        ProofView { sections: vec![steps], ..view }
    });
    view.unwrap_or_else(|why| ProofView {
        method: method.into(),
        summary: format!("Refused: {why}."),
        ..ProofView::default()
    })
}

/// [`proof`], with what the panel's buttons copy.
pub(crate) fn proof_for_panel(query: &Query, printer: &Printer, method: Method, limits: &Limits) -> ProofView {
    let mut unicode = printer.clone();
    unicode.notation = Notation::Unicode;
    let latex = format!("{LATEX_PREAMBLE}{}\\end{{document}}\n", proof(query, &unicode, method, limits).latex());
    let view = proof(query, printer, method, limits);
    ProofView { text: Some(view.text()), latex: Some(latex), ..view }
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
    let view = ProofView { method: method.into(), skeleton: Some(skeleton), ..ProofView::default() };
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
                by_theory,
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
