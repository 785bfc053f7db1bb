//! A derivation in one notation, as the panel gets it. `docs/protocol.md` describes the fields.

use fo_core::{Formula, Notation, Printer, Term};
use serde::Serialize;

use super::Rules;
use super::account::{Account, Step};
use super::outline::{Entry, Rewrite, outline};
use crate::layout::fitted;

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct DerivationView {
    pub(super) query: String,
    pub(super) rules: Rules,
    pub(super) theory: Option<String>,
    /// Like every sentence here, it is in runs that alternate between words and mathematics.
    pub(super) refusal: Option<Vec<String>>,
    pub(super) normalisation: Option<Normalisation>,
    pub(super) normalised: Option<String>,
    pub(super) steps: Vec<StepView>,
    pub(super) outline: Vec<Entry>,
    /// How many steps ran and are not shown.
    pub(super) omitted: usize,
    /// How many steps come before those.
    pub(super) cut_after: usize,
    /// The verdict, with the reason if it is unknown.
    pub(super) verdict: String,
    pub(super) conclusion: Option<Vec<String>>,
    /// The solved form of a contingent query.
    pub(super) solved: Option<String>,
    /// The whole derivation as text, for the panel only.
    pub(super) text: Option<String>,
    pub(super) latex: Option<String>,
    #[serde(skip)]
    pub(super) notation: Notation,
}

/// The step to the normalised formula.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Normalisation {
    pub sentence: Vec<String>,
    /// With the abbreviations.
    pub formula: String,
    /// Each name that the steps use for a part of that formula, with the part.
    pub abbreviations: Vec<(String, String)>,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct StepView {
    pub number: usize,
    pub rule: String,
    pub description: String,
    pub sentence: Vec<String>,
    pub routine: bool,
    #[serde(flatten)]
    pub rewrite: Rewrite,
    pub decomposition: Option<Decomposition>,
    /// The whole formula after the step.
    pub formula: String,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct Decomposition {
    pub reachable: Vec<String>,
    pub parts: [String; 3],
}

impl StepView {
    fn new(number: usize, step: &Step, printer: &Printer) -> StepView {
        let decomposition = step.decomposition.as_ref().map(|(reachable, parts)| Decomposition {
            reachable: reachable.iter().map(|name| printer.term(&Term::Var(name.clone()))).collect(),
            parts: parts.each_ref().map(|part| printer.formula(part)),
        });
        let sentence = step.sentence.runs(printer);
        StepView {
            number,
            rule: step.rule.clone(),
            description: sentence.concat(),
            sentence,
            routine: step.routine,
            rewrite: Rewrite::new(&step.before, &step.after, printer),
            decomposition,
            formula: printer.formula(&step.formula),
        }
    }

    /// How many characters it takes to read.
    fn length(&self) -> usize {
        let parts = self.decomposition.iter().flat_map(|it| &it.parts).map(|part| part.chars().count());
        self.description.chars().count() + self.rewrite.length() + parts.sum::<usize>()
    }
}

impl DerivationView {
    pub(super) fn new(rules: Rules, account: &Account, printer: &Printer) -> DerivationView {
        let print = |formula: &Formula| printer.formula(formula);
        let steps: Vec<StepView> =
            account.steps.iter().zip(1..).map(|(step, number)| StepView::new(number, step, printer)).collect();
        let lengths: Vec<usize> = steps.iter().map(StepView::length).collect();
        DerivationView {
            query: print(&account.query),
            rules,
            theory: account.theory.clone(),
            refusal: account.refusal.as_ref().map(|sentence| sentence.runs(printer)),
            normalisation: account.normalised.as_ref().map(|(sentence, formula)| Normalisation {
                sentence: sentence.runs(printer),
                formula: print(&account.abbreviations.apply(formula)),
                abbreviations: account
                    .abbreviations
                    .definitions()
                    .map(|(name, it)| (name.to_string(), print(it)))
                    .collect(),
            }),
            normalised: account.normalised.as_ref().map(|(_, formula)| print(formula)),
            outline: outline(account, &lengths, printer),
            steps,
            omitted: account.omitted.0,
            cut_after: account.omitted.1,
            verdict: account.verdict.clone(),
            conclusion: account.conclusion.as_ref().map(|sentence| sentence.runs(printer)),
            solved: account.solved.as_ref().map(print),
            text: None,
            latex: None,
            notation: printer.notation,
        }
    }

    /// Whether the query is outside the theories of the chosen rules.
    pub fn is_refused(&self) -> bool {
        self.refusal.is_some()
    }

    /// Breaks every formula into lines.
    pub(super) fn lay_out(&mut self, width: usize) {
        let lay_out = &mut |text: &mut String| *text = fitted(text, width).join("\n");
        [&mut self.query].into_iter().chain(&mut self.normalised).chain(&mut self.solved).for_each(&mut *lay_out);
        if let Some(Normalisation { formula, abbreviations, .. }) = &mut self.normalisation {
            abbreviations.iter_mut().map(|(_, definition)| definition).chain([formula]).for_each(&mut *lay_out);
        }
        for step in &mut self.steps {
            let parts = step.decomposition.iter_mut().flat_map(|it| &mut it.parts);
            parts.chain([&mut step.rewrite.before, &mut step.rewrite.after, &mut step.formula]).for_each(&mut *lay_out);
        }
        self.outline.iter_mut().for_each(|entry| entry.for_each_formula(lay_out));
    }
}
