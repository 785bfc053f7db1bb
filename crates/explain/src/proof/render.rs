//! The lines of a proof as text, Markdown and DOT.

use std::fmt::Write;

use fo_proof::System;

use super::{Line, ProofView};
use crate::markup::{fenced, prose, quoted};

/// Reasons line up after formulas of at most this width.
const MOST_ALIGNED: usize = 72;

/// Branches deeper than this are not indented further.
pub(super) const MOST_INDENTS: usize = 40;

impl Line {
    pub(super) fn reason(&self) -> String {
        format!("{} {}", self.rule, self.cites).trim_end().to_owned()
    }
}

impl ProofView {
    fn body(&self) -> String {
        let mut text = String::new();
        for (atom, value) in &self.assignment {
            _ = writeln!(text, "  {value:<5}  {atom}");
        }
        let indented = |line: &Line| format!("{}{}", ": ".repeat(line.depth.min(MOST_INDENTS)), line.text);
        let widths = self.lines.iter().map(|line| indented(line).chars().count());
        let width = widths.filter(|width| *width <= MOST_ALIGNED).max().unwrap_or(0);
        let digits = self.lines.len().to_string().len() + 2;
        for (line, number) in self.lines.iter().zip(1..) {
            _ = writeln!(text, "{number:>digits$}  {:<width$}   {}", indented(line), line.reason());
        }
        text
    }

    pub fn text(&self) -> String {
        let skeleton = self.skeleton.as_ref().map(|skeleton| format!("{skeleton}\n")).unwrap_or_default();
        format!("{skeleton}{}\n{}", self.summary, self.body())
    }

    pub fn markdown(&self) -> String {
        let skeleton = self.skeleton.as_ref().map(|skeleton| fenced("fo", skeleton)).unwrap_or_default();
        let body = Some(self.body()).filter(|body| !body.is_empty()).map(|body| fenced("text", &body));
        format!("{skeleton}{}\n\n{}", prose(&self.summary), body.unwrap_or_default())
    }

    /// One graph. In a decision diagram, the dashed edge is the one for false.
    pub fn dot(&self, title: &str) -> String {
        let assignment = self.assignment.iter().map(|(atom, value)| format!("{atom} is {value}"));
        let caption: Vec<String> = [title.to_owned(), self.summary.clone()].into_iter().chain(assignment).collect();
        let mut text =
            format!("digraph proof {{\n  label={};\n  node [shape=plaintext];\n", quoted(&caption.join("\n")));
        if !matches!(self.method, System::Tableau | System::Dpll | System::Bdd) {
            text += "  rankdir=BT;\n  edge [dir=back];\n";
        }
        for (line, number) in self.lines.iter().zip(1..) {
            let attributes = match &line.decision {
                Some(label) => {
                    format!("label={}, shape={}", quoted(label), if line.links.is_empty() { "box" } else { "ellipse" })
                }
                None if self.method == System::Bdd => format!("label={}", quoted(&line.text)),
                None => format!("label={}", quoted(&format!("{number}. {}\n{}", line.text, line.reason()))),
            };
            _ = writeln!(text, "  n{number} [{attributes}];");
            for (position, link) in line.links.iter().enumerate() {
                let style = match (self.method, &line.decision) {
                    (System::Bdd, None) => " [color=gray]",
                    (System::Bdd, Some(_)) if position == 1 => " [style=dashed]",
                    _ => "",
                };
                _ = writeln!(text, "  n{number} -> n{}{style};", link + 1);
            }
        }
        text + "}\n"
    }
}
