//! A run of one of the thesis's procedures, step by step.
//!
//!     solver or decomposable theory → `account` → `view`, with its `outline` → `rows` → text, Markdown or LaTeX

mod abbreviations;
mod account;
mod general;
mod latex;
mod markdown;
mod outline;
mod rows;
#[cfg(test)]
mod tests;
mod text;
mod view;

use fo_core::{Printer, Query};
use fo_engine::Limits;
use serde::{Deserialize, Serialize};

pub use view::DerivationView;

use crate::markup::latex_document;
use account::Account;

/// How many steps a derivation has unless the user asks for more.
pub const MOST_STEPS: usize = 1000;

/// The columns of a formula in the side panel.
const PANEL_WIDTH: usize = 44;

/// The thesis's procedures. In JSON and on the command line, each is its number of rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(try_from = "u64", into = "u64")]
#[non_exhaustive]
pub enum Rules {
    /// For infinitely decomposable theories.
    Five,
    /// For zero-infinitely decomposable theories.
    Six,
    /// For evaluated trees, with queues.
    #[default]
    TwentyEight,
}

impl TryFrom<u64> for Rules {
    type Error = &'static str;

    fn try_from(count: u64) -> Result<Rules, Self::Error> {
        let all = [Rules::Five, Rules::Six, Rules::TwentyEight];
        all.into_iter().find(|rules| u64::from(*rules) == count).ok_or("there are procedures with 5, 6 and 28 rules")
    }
}

impl From<Rules> for u64 {
    fn from(rules: Rules) -> u64 {
        match rules {
            Rules::Five => 5,
            Rules::Six => 6,
            Rules::TwentyEight => 28,
        }
    }
}

/// Runs the 28 rules on `query`, and keeps the first `most_steps` steps.
pub fn derivation(query: &Query, printer: &Printer, limits: &Limits, most_steps: usize) -> DerivationView {
    derivation_by(Rules::TwentyEight, query, printer, limits, most_steps)
}

/// As [`derivation`], with a choice of `rules`.
pub fn derivation_by(
    rules: Rules,
    query: &Query,
    printer: &Printer,
    limits: &Limits,
    most_steps: usize,
) -> DerivationView {
    DerivationView::new(rules, &run(rules, query, limits, most_steps), printer)
}

/// The view with its formulas laid out, and with itself as text and as a LaTeX document, to copy.
pub(crate) fn derivation_for_panel(rules: Rules, query: &Query, printer: &Printer, limits: &Limits) -> DerivationView {
    let account = run(rules, query, limits, MOST_STEPS);
    let latex = latex_document(printer, |printer| DerivationView::new(rules, &account, printer).latex(false));
    let mut view = DerivationView::new(rules, &account, printer);
    (view.text, view.latex) = (Some(view.text(false)), Some(latex));
    view.lay_out(PANEL_WIDTH);
    view
}

fn run(rules: Rules, query: &Query, limits: &Limits, most_steps: usize) -> Account {
    let account = match rules {
        Rules::Five => general::run(fo_decomposer::Rules::Five, query, limits, most_steps),
        Rules::Six => general::run(fo_decomposer::Rules::Six, query, limits, most_steps),
        Rules::TwentyEight => account::of_solver(query, fo_engine::explain(query, limits, most_steps)),
    };
    account.abbreviated()
}
