//! A derivation for a terminal.

use fo_core::Notation;

use super::outline::Rewrite;
use super::rows::Row;
use super::view::DerivationView;
use crate::layout::{fitted, wrapped};

pub(super) const WIDTH: usize = 100;

/// What stands before a line for each group around it.
const NESTING: &str = ": ";

const INDENT: &str = "    ";

/// Mathematics up to this length is not broken in a sentence.
const MOST_UNBROKEN: usize = 40;

/// No formula has this character, so it can stand for a space at which a line must not end.
const TIE: &str = "\u{a0}";

impl DerivationView {
    /// `all` unfolds the sub-derivations and the routine steps.
    pub fn text(&self, all: bool) -> String {
        let mut text = String::new();
        for row in self.rows(all) {
            let margin = NESTING.repeat(row.depth);
            let width = WIDTH - margin.len();
            let body = self.body(&row, width - INDENT.len()).into_iter().map(|line| format!("{INDENT}{line}"));
            text.extend(caption(&row, width).into_iter().chain(body).map(|line| format!("{margin}{line}\n")));
        }
        text
    }

    /// The formulas of a row, in lines of at most `width` columns.
    pub(super) fn body(&self, row: &Row, width: usize) -> Vec<String> {
        let label_width = row.formulas.iter().map(|(label, _)| label.len()).max().filter(|length| *length > 0);
        let mut lines = Vec::new();
        for (label, formula) in &row.formulas {
            lines.extend(labelled(label, label_width.map_or(0, |length| length + 2), formula, width));
        }
        if let Some(Rewrite { before, after }) = row.rewrite {
            let arrow = if self.notation == Notation::Unicode { "⟹" } else { "==>" };
            let (together, column) = (format!("{before}  {arrow}  {after}"), arrow.chars().count() + 1);
            if together.chars().count() <= width {
                lines.push(together);
            } else {
                lines.extend([labelled("", column, before, width), labelled(arrow, column, after, width)].concat());
            }
        }
        lines
    }
}

/// A formula that starts at `column`, with `label` before its first line.
fn labelled(label: &str, column: usize, formula: &str, width: usize) -> Vec<String> {
    let labels = std::iter::once(label).chain(std::iter::repeat(""));
    labels.zip(fitted(formula, width - column)).map(|(label, line)| format!("{label:column$}{line}")).collect()
}

fn caption(row: &Row, width: usize) -> Vec<String> {
    let text = row.label.clone() + &row.after_label(str::to_owned, tied);
    wrapped(&text, "", "  ", width).into_iter().map(|line| line.replace(TIE, " ")).collect()
}

/// Short mathematics stays on one line. Of a long conjunction, each short conjunct does.
fn tied(mathematics: &str) -> String {
    if mathematics.chars().count() <= MOST_UNBROKEN {
        return mathematics.replace(' ', TIE);
    }
    match [" & ", " ∧ "].into_iter().find(|and| mathematics.contains(and)) {
        Some(and) => mathematics.split(and).map(tied).collect::<Vec<_>>().join(and),
        None => mathematics.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_conjunction_in_a_sentence_breaks_between_its_equations() {
        let lines = wrapped(&tied("x = pair(left, right) & w = g(left) & y = left & z = right"), "", "", 30);
        let expected = "x = pair(left, right) &\nw = g(left) & y = left &\nz = right";
        assert_eq!(lines.join("\n").replace(TIE, " "), expected);
    }
}
