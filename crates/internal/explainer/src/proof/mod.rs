//! A proof, or the working that falsifies a formula, as a view from which every format is written.

mod allowed;
mod dot;
mod latex;
mod lines;
mod render;
mod summary;
mod table;
#[cfg(test)]
mod tests;
mod view;

use fo_core::{Notation, Printer, Query};
use fo_engine::{Limits, Verdict};
use fo_prover::{Assignment, Method, Prop, Props, System, Worked};

use crate::markup::latex_document;
use summary::Theory;
pub use view::ProofView;
use view::Status;

/// How to prove, and how much to show.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ProofOptions {
    /// Without one, a few variables get a truth table, and more get a tableau.
    pub method: Option<System>,
    /// The atoms that a diagram tests first, as [`atom_names`](crate::atom_names) writes them.
    pub order: Vec<String>,
    /// Whether to show a diagram's construction, and every resolvent of a long saturation.
    pub all: bool,
}

impl From<Option<System>> for ProofOptions {
    fn from(method: Option<System>) -> ProofOptions {
        ProofOptions { method, ..ProofOptions::default() }
    }
}

impl From<Method> for ProofOptions {
    fn from(method: Method) -> ProofOptions {
        Some(System::from(method)).into()
    }
}

/// Proves or falsifies the propositional skeleton of `query`.
pub fn proof(query: &Query, printer: &Printer, method: Method, limits: &Limits) -> ProofView {
    proof_with(query, printer, &method.into(), limits)
}

/// [`proof`], with more choices.
pub fn proof_with(query: &Query, printer: &Printer, options: &ProofOptions, limits: &Limits) -> ProofView {
    Finding::new(query, options, limits).view(printer)
}

/// [`proof_with`], and what the panel's buttons copy.
pub fn proof_for_panel(query: &Query, printer: &Printer, options: &ProofOptions, limits: &Limits) -> ProofView {
    let finding = Finding::new(query, options, limits);
    let latex = latex_document(printer, |printer| finding.view(printer).latex());
    let view = finding.view(printer);
    ProofView { text: Some(view.text()), latex: Some(latex), ..view }
}

/// All that is known before anything is written.
struct Finding<'a> {
    options: &'a ProofOptions,
    /// Or else why there is none.
    worked: Result<Worked, String>,
    theory: Theory,
    /// The assignment to show, where the theory rules out the one that the working ends at.
    other_assignment: Option<Assignment>,
}

impl<'a> Finding<'a> {
    fn new(query: &Query, options: &'a ProofOptions, limits: &Limits) -> Finding<'a> {
        let worked = fo_prover::work_out(query, options.method, &options.order).map_err(|why| why.to_string());
        let has_a_say =
            |it: &Worked| it.assignment.is_some() && (it.props.has_opaque_atoms() || !query.declared.is_empty());
        let (mut theory, mut other_assignment) = (Theory::Agrees, None);
        if let Some(worked) = worked.as_ref().ok().filter(|it| has_a_say(it)) {
            match fo_engine::decide(query, limits) {
                Verdict::True => theory = Theory::MakesItTrue,
                Verdict::Unknown(_) => theory = Theory::Undecided,
                _ => match allowed::assignment(query, worked, limits) {
                    None => theory = Theory::Unchecked,
                    allowed => other_assignment = allowed.filter(|it| Some(it) != worked.assignment.as_ref()),
                },
            }
        }
        Finding { options, worked, theory, other_assignment }
    }

    fn view(&self, printer: &Printer) -> ProofView {
        let view = self.worked.as_ref().map_err(String::clone).and_then(|worked| match worked.assignment {
            None => self.proved(worked, printer),
            Some(_) => Ok(self.falsified(worked, printer)),
        });
        let method = self.worked.as_ref().map_or(self.options.method.unwrap_or_default(), |it| it.working.system());
        let view = view.unwrap_or_else(|why| ProofView { summary: format!("Refused: {why}."), ..ProofView::default() });
        ProofView { method, notation: printer.notation, by_theory: self.theory == Theory::MakesItTrue, ..view }
    }

    fn proved(&self, worked: &Worked, printer: &Printer) -> Result<ProofView, String> {
        let Worked { props, goal, working, .. } = worked;
        Ok(ProofView {
            status: Status::Proved,
            summary: summary::of_proof(worked, printer),
            skeleton: Some(skeleton(props, *goal, printer)),
            ..lines::of(props, printer, *goal, working, self.options.all)?
        })
    }

    /// Where the query may be true, its opaque atoms are written as letters, so that it is never shown as false.
    fn falsified(&self, worked: &Worked, printer: &Printer) -> ProofView {
        let goal = worked.goal;
        let (props, opaque) = match self.theory {
            Theory::Agrees | Theory::Unchecked => (worked.props.clone(), Vec::new()),
            _ => worked.props.with_letters(goal),
        };
        if opaque == [goal] {
            let (summary, skeleton) = (summary::of_atom(self.theory), Some(worked.props.text(goal, printer)));
            return ProofView { status: Status::Falsified, summary, skeleton, ..ProofView::default() };
        }
        let letters: Vec<_> =
            opaque.iter().map(|it| (props.text(*it, printer), worked.props.text(*it, printer))).collect();
        let values = self.other_assignment.as_ref().or(worked.assignment.as_ref()).into_iter().flatten();
        let assignment: Vec<_> = values.map(|(atom, value)| (props.text(*atom, printer), *value)).collect();
        let (legend, view) = match lines::of(&props, printer, goal, &worked.working, self.options.all) {
            Ok(view) if self.other_assignment.is_some() => (summary::of_ruled_out_failure(worked), view),
            Ok(view) => (summary::of_failure(worked, self.options.method, &props, printer), view),
            Err(why) => (format!("The working is left out: {why}."), ProofView::default()),
        };
        ProofView {
            status: Status::Falsified,
            summary: format!("{} {legend}", summary::verdict(self.theory, !assignment.is_empty(), &letters)),
            skeleton: Some(skeleton(&props, goal, printer)),
            assignment,
            ..view
        }
    }
}

fn skeleton(props: &Props, goal: Prop, printer: &Printer) -> String {
    let (premises, conclusion) = props.argument(goal);
    let premises: Vec<String> = premises.into_iter().map(|premise| props.text(premise, printer)).collect();
    let turnstile = match printer.notation {
        _ if premises.is_empty() => "",
        Notation::Ascii => " |= ",
        Notation::Unicode => " ⊢ ",
    };
    format!("{}{turnstile}{}", premises.join(", "), props.text(conclusion, printer))
}

impl ProofView {
    pub fn is_proved(&self) -> bool {
        self.status == Status::Proved
    }
}
