//! What an editor shows beside a query: data for the side panel, or one Markdown document.

use fo_logic::{Formula, Printer, Query};
use fo_solver::{Engine, Limits, Verdict};
use serde::{Deserialize, Serialize};

use crate::markup::{fenced, prose};
use crate::region::{Region, cases, region};
use crate::values::{Values, values};
use crate::{DerivationView, MOST_STEPS, Method, ProofView, derivation, proof};

/// The panel shows one view at a time, so that a slow derivation never holds up the answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum PanelView {
    #[default]
    Answer,
    Derivation,
    Proof,
}

/// The content of one view. In JSON, its `view` field names the variant.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "view", rename_all = "lowercase")]
pub enum Panel {
    Answer(Box<AnswerView>),
    Derivation(DerivationView),
    Proof(ProofView),
}

#[derive(Clone, Debug, Serialize)]
pub struct AnswerView {
    query: String,
    verdict: String,
    reason: Option<String>,
    /// The solved form of a contingent query, case by case.
    cases: Vec<String>,
    /// The same as one formula, to copy.
    solved: Option<String>,
    /// What follows from a query whose products stay non-linear.
    derived: Option<String>,
    example: Option<Values>,
    counterexample: Option<Values>,
    region: Option<Region>,
}

/// Solves, derives or proves `query`, as `view` asks. `method` matters to a proof only.
pub fn panel(query: &Query, printer: &Printer, view: PanelView, method: Method, limits: &Limits) -> Panel {
    match view {
        PanelView::Answer => Panel::Answer(Box::new(answer(query, printer, limits, true))),
        PanelView::Derivation => Panel::Derivation(derivation(query, printer, limits, MOST_STEPS)),
        PanelView::Proof => Panel::Proof(proof(query, printer, method, limits)),
    }
}

fn answer(query: &Query, printer: &Printer, limits: &Limits, plot: bool) -> AnswerView {
    let answer = fo_solver::solve(query, Engine::Auto, limits);
    let solved = answer.solved.as_ref().filter(|_| answer.verdict == Verdict::Contingent);
    AnswerView {
        query: printer.formula(&query.formula),
        verdict: answer.verdict.to_string(),
        reason: if let Verdict::Unknown(reason) = &answer.verdict { Some(reason.to_string()) } else { None },
        cases: solved.map(cases).unwrap_or_default().iter().map(|case| printer.formula(case)).collect(),
        solved: solved.map(|solved| case_by_case(solved, printer)),
        derived: answer.derived.as_ref().map(|formula| printer.formula(formula)),
        example: answer.example.as_ref().map(|formula| values(formula, printer)),
        counterexample: answer.counterexample.as_ref().map(|formula| values(formula, printer)),
        region: solved.filter(|_| plot).and_then(|solved| region(query, solved, printer, limits)),
    }
}

/// A solved form with each of its cases on a line of its own.
pub fn case_by_case(solved: &Formula, printer: &Printer) -> String {
    let cases = cases(solved);
    let line = |case: &Formula| match case {
        Formula::Quantified(..) if cases.len() > 1 => format!("({})", printer.formula(case)),
        _ => printer.formula(case),
    };
    cases.iter().map(line).collect::<Vec<_>>().join("\n| ")
}

/// The answer, the derivation and a proof by `method`, as Markdown under the heading `title`.
pub fn document(title: &str, query: &Query, printer: &Printer, method: Method, limits: &Limits) -> String {
    let answer = answer(query, printer, limits, false);
    let reason = answer.reason.map(|reason| format!(" ({})", prose(&reason))).unwrap_or_default();
    let mut text = format!("# {}\n\n{}", prose(title), fenced("fo", &answer.query));
    text += &format!("## Answer\n\n**{}**{reason}\n\n", answer.verdict);
    let sections = [
        ("Solved form", answer.solved),
        ("Derived so far", answer.derived),
        ("Example", answer.example.map(|values| values.text)),
        ("Counterexample", answer.counterexample.map(|values| values.text)),
    ];
    for (heading, formula) in sections {
        formula.inspect(|formula| text += &format!("{heading}:\n\n{}", fenced("fo", formula)));
    }
    text += &format!("## Derivation\n\n{}", derivation(query, printer, limits, MOST_STEPS).markdown(false));
    text + &format!("## Propositional proof\n\n{}", proof(query, printer, method, limits).markdown())
}
