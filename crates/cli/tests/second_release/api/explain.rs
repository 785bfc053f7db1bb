//! All that `fo-explain` offers.

use fo_explain::*;
use fo_logic::Formula;
use fo_logic::Name;
use fo_logic::Printer;
use fo_logic::Query;
use fo_solver::Answer;
use fo_solver::Limits;
use fo_solver::Table;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::convert::TryFrom;
use std::fmt::Debug;

use super::is;

fn calls_view_traits()
where
    CallsView: Send + Sync + Clone + Debug + Default + Serialize,
{
}
fn calls_view_text(this: &CallsView) -> String {
    CallsView::text(this)
}
fn calls_view_markdown(this: &CallsView) -> String {
    CallsView::markdown(this)
}
fn calls_view_latex(this: &CallsView) -> String {
    CallsView::latex(this)
}
fn calls_view_dot(this: &CallsView, title: &str) -> String {
    CallsView::dot(this, title)
}

const _: usize = MOST_CALLS;

fn side_variants(value: Side) {
    match value {
        Side::Example | Side::Counterexample => {}
    }
}
fn side_traits()
where
    Side: Send + Sync + Clone + Copy + Debug + PartialEq + Eq,
{
}

fn calls(query: &Query, preferred: Side, printer: &Printer, limits: &Limits, most: usize) -> CallsView {
    fo_explain::calls(query, preferred, printer, limits, most)
}

fn has_calls(query: &Query) -> bool {
    fo_explain::has_calls(query)
}

fn derivation_view_traits()
where
    DerivationView: Send + Sync + Clone + Debug + Serialize,
{
}
fn derivation_view_latex(this: &DerivationView, all: bool) -> String {
    DerivationView::latex(this, all)
}
fn derivation_view_markdown(this: &DerivationView, all: bool) -> String {
    DerivationView::markdown(this, all)
}
fn derivation_view_text(this: &DerivationView, all: bool) -> String {
    DerivationView::text(this, all)
}
fn derivation_view_is_refused(this: &DerivationView) -> bool {
    DerivationView::is_refused(this)
}

const _: usize = MOST_STEPS;

fn rules_variants(value: Rules) {
    match value {
        Rules::Five | Rules::Six | Rules::TwentyEight => {}
        _ => {}
    }
}
fn rules_traits()
where
    Rules: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + DeserializeOwned + Serialize + TryFrom<u64>,
    u64: From<Rules>,
{
}

fn derivation(query: &Query, printer: &Printer, limits: &Limits, most_steps: usize) -> DerivationView {
    fo_explain::derivation(query, printer, limits, most_steps)
}

fn derivation_by(rules: Rules, query: &Query, printer: &Printer, limits: &Limits, most_steps: usize) -> DerivationView {
    fo_explain::derivation_by(rules, query, printer, limits, most_steps)
}

use fo_explain::Method as _;

use fo_explain::System as _;

use fo_explain::atom_names as _;

fn and_so_on(printer: &Printer) -> &'static str {
    fo_explain::and_so_on(printer)
}

fn first_cases(answer: &Answer, printer: &Printer) -> Option<String> {
    fo_explain::first_cases(answer, printer)
}

fn shown_form(answer: &Answer) -> Option<&Formula> {
    fo_explain::shown_form(answer)
}

fn case_by_case(solved: &Formula, printer: &Printer) -> String {
    fo_explain::case_by_case(solved, printer)
}

fn laid_out(formula: &Formula, printer: &Printer) -> String {
    fo_explain::laid_out(formula, printer)
}

const _: &str = LATEX_PREAMBLE;

fn latex_heading(title: &str) -> String {
    fo_explain::latex_heading(title)
}

fn latex_text(text: &str) -> String {
    fo_explain::latex_text(text)
}

fn prose(text: &str) -> String {
    fo_explain::prose(text)
}

fn best_fields(Best { heading, value, caption, .. }: Best) -> (&'static str, String, &'static str) {
    (heading, value, caption)
}
fn best_traits()
where
    Best: Send + Sync + Clone + Debug + PartialEq + Eq,
{
}

fn best(query: &Query, answer: &Answer, printer: &Printer) -> Option<Best> {
    fo_explain::best(query, answer, printer)
}

fn arbitrary_trees(query: &Query, values: &Formula) -> Vec<Name> {
    fo_explain::arbitrary_trees(query, values)
}

fn note_on_values(query: &Query, values: &Formula) -> Option<String> {
    fo_explain::note_on_values(query, values)
}

fn browsing_traits()
where
    Browsing: Send + Sync + Clone + Debug + Default + DeserializeOwned,
{
}

fn panel_variants(value: Panel) {
    match value {
        Panel::Answer(a) => is::<_>(a),
        Panel::Derivation(a) => is::<DerivationView>(a),
        Panel::Proof(a) => is::<ProofView>(a),
    }
}
fn panel_traits()
where
    Panel: Send + Sync + Clone + Debug + Serialize,
{
}

fn panel_view_variants(value: PanelView) {
    match value {
        PanelView::Answer | PanelView::Derivation | PanelView::Proof => {}
    }
}
fn panel_view_traits()
where
    PanelView: Send + Sync + Clone + Copy + Debug + Default + PartialEq + Eq + DeserializeOwned,
{
}

fn answer_panel(
    query: &Query,
    given: &Formula,
    answer: &Answer,
    printer: &Printer,
    browsing: &Browsing,
    limits: &Limits,
) -> Panel {
    fo_explain::answer_panel(query, given, answer, printer, browsing, limits)
}

fn derivation_panel(rules: Rules, query: &Query, printer: &Printer, limits: &Limits) -> Panel {
    fo_explain::derivation_panel(rules, query, printer, limits)
}

fn document(title: &str, query: &Query, printer: &Printer, method: fo_proof::Method, limits: &Limits) -> String {
    fo_explain::document(title, query, printer, method, limits)
}

fn document_with(
    title: &str,
    query: &Query,
    printer: &Printer,
    rules: Rules,
    proof: &ProofOptions,
    limits: &Limits,
) -> String {
    fo_explain::document_with(title, query, printer, rules, proof, limits)
}

fn panel(query: &Query, printer: &Printer, view: PanelView, method: fo_proof::Method, limits: &Limits) -> Panel {
    fo_explain::panel(query, printer, view, method, limits)
}

fn proof_options_fields(
    ProofOptions { method, order, all, .. }: ProofOptions,
) -> (Option<fo_proof::System>, Vec<String>, bool) {
    (method, order, all)
}
fn proof_options_traits()
where
    ProofOptions: Send + Sync + Clone + Debug + Default + From<Option<fo_proof::System>> + From<fo_proof::Method>,
{
}

fn proof_view_traits()
where
    ProofView: Send + Sync + Clone + Debug + Default + Serialize,
{
}
fn proof_view_dot(this: &ProofView, title: &str) -> String {
    ProofView::dot(this, title)
}
fn proof_view_latex(this: &ProofView) -> String {
    ProofView::latex(this)
}
fn proof_view_text(this: &ProofView) -> String {
    ProofView::text(this)
}
fn proof_view_markdown(this: &ProofView) -> String {
    ProofView::markdown(this)
}
fn proof_view_is_proved(this: &ProofView) -> bool {
    ProofView::is_proved(this)
}

fn proof(query: &Query, printer: &Printer, method: fo_proof::Method, limits: &Limits) -> ProofView {
    fo_explain::proof(query, printer, method, limits)
}

fn proof_for_panel(query: &Query, printer: &Printer, options: &ProofOptions, limits: &Limits) -> ProofView {
    fo_explain::proof_for_panel(query, printer, options, limits)
}

fn proof_with(query: &Query, printer: &Printer, options: &ProofOptions, limits: &Limits) -> ProofView {
    fo_explain::proof_with(query, printer, options, limits)
}

fn solution_count(table: &Table) -> String {
    fo_explain::solution_count(table)
}

fn table_text(table: &Table, printer: &Printer, most_rows: usize) -> String {
    fo_explain::table_text(table, printer, most_rows)
}
