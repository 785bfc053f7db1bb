//! Shows why a query has its answer: derivations, proofs, values as graphs, and solution regions.
//!
//! Each explanation is plain data first. The command line renders it as text, Markdown, LaTeX or
//! DOT; the server sends it to the side panel ([`panel`]) or opens it as Markdown ([`document`]).
//! Whatever the user wrote stays text in every format.
//!
//! These functions run the solver, so call them on a thread with [`fo_engine::STACK_BYTES`] of stack.

mod another;
mod assertion;
mod calls;
mod derivation;
mod forms;
mod layout;
mod markup;
mod optimum;
mod others;
mod panel;
mod proof;
mod region;
mod table;
#[cfg(test)]
mod tests;
mod values;

pub use assertion::{Advice, advice, irrational_warning};
pub use calls::{CallsView, MOST_CALLS, Side, calls, has_calls};
pub use derivation::{DerivationView, MOST_STEPS, Rules, derivation, derivation_by};
pub use fo_prover::{Method, System, atom_names};
pub use forms::{after_first_cases, and_so_on, first_cases, shown_form};
pub use layout::{case_by_case, laid_out};
pub use markup::{LATEX_PREAMBLE, latex_heading, latex_text, prose};
pub use optimum::{Best, best};
pub use others::{arbitrary_trees, note_on_values};
pub use panel::{Browsing, Panel, PanelView, answer_panel, derivation_panel, document, document_with, panel};
pub use proof::{ProofOptions, ProofView, proof, proof_for_panel, proof_with};
pub use table::{count, form_beside_table, has_only_truth_values, several_solutions, solution_count, table_text};
