//! A derivation as LaTeX paragraphs, indented by their depth.

use super::outline::Rewrite;
use super::rows::Row;
use super::view::DerivationView;
use crate::layout::fitted;
use crate::markup::{latex_math, latex_text};

/// About how many characters of a formula fit across the page.
const COLUMNS: usize = 90;

/// Groups deeper than this are not indented further.
const MOST_NESTED: usize = 10;

impl DerivationView {
    /// It needs [`crate::LATEX_PREAMBLE`], and a view in Unicode notation. `all` unfolds the sub-derivations and
    /// the routine steps.
    pub fn latex(&self, all: bool) -> String {
        self.rows(all).iter().map(paragraphs).collect()
    }
}

fn paragraphs(row: &Row) -> String {
    let depth = row.depth.min(MOST_NESTED);
    let mut caption =
        format!("\\textbf{{{}}}", latex_text(&row.label)) + if row.sentence.is_empty() { "" } else { ": " };
    for (run, is_mathematics) in row.sentence.iter().zip([false, true].into_iter().cycle()) {
        caption += &if is_mathematics { format!("${}$", latex_math(run)) } else { latex_text(run) };
    }
    let mut text = format!("\\fostep{{{depth}}}{{{caption}}}\n");
    let columns = COLUMNS - 3 * depth;
    let mut add = |label: &str, formula: &str| {
        let labels = std::iter::once(label).chain(std::iter::repeat(""));
        for (label, line) in labels.zip(fitted(formula, columns - 12)) {
            let indent = line.len() - line.trim_start().len();
            text += &format!("\\foformula{{{depth}}}{{{label}}}{{{indent}}}{{{}}}\n", latex_math(line.trim_start()));
        }
    };
    row.formulas.iter().for_each(|(label, formula)| add(label, formula));
    if let Some(Rewrite { before, after }) = row.rewrite {
        add("", before);
        add(r"$\Longrightarrow$", after);
    }
    text
}
