//! Shows why a query has its answer: derivations, proofs, values as graphs, and solution regions.
//!
//! Each explanation is plain data first. The command line renders it as text, Markdown, LaTeX or
//! DOT; the server sends it to the side panel ([`panel`]) or opens it as Markdown ([`document`]).
//! Whatever the user wrote stays text in every format.
//!
//! These functions run the solver, so call them on a thread with [`fo_solver::STACK_BYTES`] of stack.

pub use fo_explainer::{
    Best, Browsing, CallsView, DerivationView, LATEX_PREAMBLE, MOST_CALLS, MOST_STEPS, Panel, PanelView, ProofOptions,
    ProofView, Rules, Side, latex_heading, latex_text, prose,
};
use fo_logic::internal::{Lift, model, written, written_query};
use fo_logic::{Formula, Name, Printer, Query};
pub use fo_proof::{Method, System, atom_names};
use fo_solver::{Answer, Limits, Table, Verdict};

/// The short form of a contingent answer, or else its list of cases.
pub fn shown_form(answer: &Answer) -> Option<&Formula> {
    answer.short.as_ref().or(answer.solved.as_ref()).filter(|_| answer.verdict == Verdict::Contingent)
}

/// The calls behind the values of the `preferred` side that `fo solve` gives, or else behind those of the other.
pub fn calls(query: &Query, preferred: Side, printer: &Printer, limits: &Limits, most: usize) -> CallsView {
    fo_explainer::calls(&written_query(query), preferred, &printer.lift(), &limits.lift(), most)
}

/// Whether the query has a tree of calls to show.
pub fn has_calls(query: &Query) -> bool {
    fo_explainer::has_calls(&written_query(query))
}

/// Runs the 28 rules on `query`, and keeps the first `most_steps` steps.
pub fn derivation(query: &Query, printer: &Printer, limits: &Limits, most_steps: usize) -> DerivationView {
    fo_explainer::derivation(&written_query(query), &printer.lift(), &limits.lift(), most_steps)
}

/// As [`derivation`], with a choice of `rules`.
pub fn derivation_by(
    rules: Rules,
    query: &Query,
    printer: &Printer,
    limits: &Limits,
    most_steps: usize,
) -> DerivationView {
    fo_explainer::derivation_by(rules, &written_query(query), &printer.lift(), &limits.lift(), most_steps)
}

/// `| …`, which stands for the cases of an endless answer that are not shown.
pub fn and_so_on(printer: &Printer) -> &'static str {
    fo_explainer::and_so_on(&printer.lift())
}

/// The first cases of an endless answer, laid out as by [`case_by_case`], and then `| …`.
pub fn first_cases(answer: &Answer, printer: &Printer) -> Option<String> {
    fo_explainer::first_cases(&answer.lift(), &printer.lift())
}

/// A solved form with each of its cases on a line of its own, and a long case on several.
/// Its first line has no gutter, so it belongs two columns to the right of the others.
pub fn case_by_case(solved: &Formula, printer: &Printer) -> String {
    fo_explainer::case_by_case(&written(solved), &printer.lift())
}

/// A formula on one line, or broken at its loosest connectives if that would be long.
pub fn laid_out(formula: &Formula, printer: &Printer) -> String {
    fo_explainer::laid_out(&written(formula), &printer.lift())
}

/// `None` unless the query has an objective, and solutions.
pub fn best(query: &Query, answer: &Answer, printer: &Printer) -> Option<Best> {
    fo_explainer::best(&written_query(query), &answer.lift(), &printer.lift())
}

/// The variables to which an example or a counterexample of `query` gives a tree with a made-up root.
pub fn arbitrary_trees(query: &Query, values: &Formula) -> Vec<Name> {
    fo_explainer::arbitrary_trees(&written_query(query), &model(values))
}

/// What `other()` means in an example or a counterexample of `query`, if it shows there. Names are in backticks.
pub fn note_on_values(query: &Query, values: &Formula) -> Option<String> {
    fo_explainer::note_on_values(&written_query(query), &model(values))
}

/// The answer view for an `answer` that is known already. It is about the values that satisfy `given`.
pub fn answer_panel(
    query: &Query,
    given: &Formula,
    answer: &Answer,
    printer: &Printer,
    browsing: &Browsing,
    limits: &Limits,
) -> Panel {
    fo_explainer::answer_panel(
        &written_query(query),
        &written(given),
        &answer.lift(),
        &printer.lift(),
        browsing,
        &limits.lift(),
    )
}

/// The derivation view, by the chosen `rules`.
pub fn derivation_panel(rules: Rules, query: &Query, printer: &Printer, limits: &Limits) -> Panel {
    fo_explainer::derivation_panel(rules, &written_query(query), &printer.lift(), &limits.lift())
}

/// The answer, its calls, the derivation and a proof by `method`, as Markdown under the heading `title`.
pub fn document(title: &str, query: &Query, printer: &Printer, method: Method, limits: &Limits) -> String {
    fo_explainer::document(title, &written_query(query), &printer.lift(), method, &limits.lift())
}

/// [`document`], with more choices.
pub fn document_with(
    title: &str,
    query: &Query,
    printer: &Printer,
    rules: Rules,
    proof: &ProofOptions,
    limits: &Limits,
) -> String {
    fo_explainer::document_with(title, &written_query(query), &printer.lift(), rules, proof, &limits.lift())
}

/// Solves, derives or proves `query`, as `view` asks. `method` matters to a proof only.
pub fn panel(query: &Query, printer: &Printer, view: PanelView, method: Method, limits: &Limits) -> Panel {
    fo_explainer::panel(&written_query(query), &printer.lift(), view, method, &limits.lift())
}

/// Proves or falsifies the propositional skeleton of `query`.
pub fn proof(query: &Query, printer: &Printer, method: Method, limits: &Limits) -> ProofView {
    fo_explainer::proof(&written_query(query), &printer.lift(), method, &limits.lift())
}

/// [`proof_with`], and what the panel's buttons copy.
pub fn proof_for_panel(query: &Query, printer: &Printer, options: &ProofOptions, limits: &Limits) -> ProofView {
    fo_explainer::proof_for_panel(&written_query(query), &printer.lift(), options, &limits.lift())
}

/// [`proof`], with more choices.
pub fn proof_with(query: &Query, printer: &Printer, options: &ProofOptions, limits: &Limits) -> ProofView {
    fo_explainer::proof_with(&written_query(query), &printer.lift(), options, &limits.lift())
}

/// `92 solutions`. A table has two or more.
pub fn solution_count(table: &Table) -> String {
    fo_explainer::solution_count(&table.lift())
}

/// The names and the first `most_rows` rows in aligned columns, and then how many are left out.
pub fn table_text(table: &Table, printer: &Printer, most_rows: usize) -> String {
    fo_explainer::table_text(&table.lift(), &printer.lift(), most_rows)
}
