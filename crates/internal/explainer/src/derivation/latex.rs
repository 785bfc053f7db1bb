//! A derivation as LaTeX paragraphs, indented by their depth.

use super::outline::Rewrite;
use super::rows::Row;
use super::view::DerivationView;
use crate::layout::fitted;
use crate::markup::{latex_math, latex_text};

/// About how many characters of a formula fit across the page.
const COLUMNS: usize = 84;
const ARROW_COLUMNS: usize = 8;

/// Groups deeper than this are not indented further.
const MOST_NESTED: usize = 10;

/// The lines of a formula are indented by at most this many characters, which leaves them room at any depth.
const MOST_INDENTED: usize = 30;

impl DerivationView {
    /// It needs [`crate::LATEX_PREAMBLE`], and a view in Unicode notation. `all` unfolds the sub-derivations and
    /// the routine steps.
    pub fn latex(&self, all: bool) -> String {
        self.rows(all).iter().map(paragraphs).collect()
    }
}

fn paragraphs(row: &Row) -> String {
    let depth = row.depth.min(MOST_NESTED);
    let sentence = row.after_label(latex_text, |run| format!("${}$", latex_math(run)));
    let caption = format!("\\textbf{{{}}}{sentence}", latex_text(&row.label));
    let mut text = format!("\\fostep{{{depth}}}{{{caption}}}\n");
    text.extend(row.formulas.iter().map(|(label, formula)| lines(depth, label, formula)));
    if let Some(Rewrite { before, after }) = row.rewrite {
        let label = if row.formulas.is_empty() { "" } else { "so" };
        text += &if before.chars().count() + after.chars().count() < columns(depth) - ARROW_COLUMNS {
            line(depth, label, 0, &format!(r"{}\quad\Longrightarrow\quad {}", latex_math(before), latex_math(after)))
        } else {
            lines(depth, label, before) + &lines(depth, r"$\Longrightarrow$", after)
        };
    }
    text
}

fn columns(depth: usize) -> usize {
    COLUMNS - 3 * depth
}

/// A formula laid out, with `label` in the margin of its first line.
fn lines(depth: usize, label: &str, formula: &str) -> String {
    let labels = std::iter::once(label).chain(std::iter::repeat(""));
    let each = |(label, text): (&str, String)| {
        line(depth, label, MOST_INDENTED.min(text.len() - text.trim_start().len()), &latex_math(text.trim_start()))
    };
    labels.zip(fitted(formula, columns(depth))).map(each).collect()
}

fn line(depth: usize, label: &str, indent: usize, mathematics: &str) -> String {
    format!("\\foformula{{{depth}}}{{{label}}}{{{indent}}}{{{mathematics}}}\n")
}
