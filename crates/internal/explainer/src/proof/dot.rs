//! A view as a graph for Graphviz.

use std::fmt::Write;

use fo_prover::System;

use super::view::{End, Line, ProofView, SectionKind};
use crate::layout::wrapped;
use crate::markup::quoted;

/// A longer line of the caption is broken at a space.
const CAPTION_WIDTH: usize = 80;

impl ProofView {
    /// One graph. In a decision diagram, the dashed edge is the one for false.
    pub fn dot(&self, title: &str) -> String {
        let mut caption = vec![title.to_owned()];
        caption
            .extend(self.skeleton.iter().chain([&self.summary]).flat_map(|text| wrapped(text, "", "", CAPTION_WIDTH)));
        caption.extend(self.assignment.iter().map(|(atom, value)| format!("{atom} is {value}")));
        let mut text =
            format!("digraph proof {{\n  label={};\n  node [shape=plaintext];\n", quoted(&caption.join("\n")));
        if matches!(self.method, System::Sequent | System::Natural | System::Hilbert | System::Resolution) {
            text += "  rankdir=BT;\n  edge [dir=back];\n";
        }
        self.table.as_ref().inspect(|table| _ = writeln!(text, "  table [label=<{}>];", table.html()));
        for section in &self.sections {
            let lines =
                self.lines.iter().zip(1..).take(section.end).skip(section.start).filter(|(line, _)| !line.folded);
            if (self.method, section.kind) == (System::Dpll, SectionKind::Clauses) {
                let rows = lines.map(|(line, number)| format!("\n{number}. {}   {}", line.text, line.rule));
                let list = quoted(&(section.title.clone() + &rows.collect::<String>()));
                _ = writeln!(text, "  clauses [label={list}, shape=note];\n  clauses -> n{};", section.end + 1);
            } else {
                text.extend(lines.map(|(line, number)| self.node(line, number)));
            }
        }
        text + "}\n"
    }

    /// With the edges that leave it.
    fn node(&self, line: &Line, number: usize) -> String {
        let note = line.note.as_ref().map(|note| format!("\nleaves {note}")).unwrap_or_default();
        let label = match &line.decision {
            Some(label) => label.clone(),
            None if self.method == System::Bdd => line.text.clone(),
            None => format!("{number}. {}\n{}{note}", line.text, line.reason()),
        };
        let style = match (&line.decision, line.end) {
            (Some(_), _) if line.links.is_empty() => ", shape=box",
            (Some(_), _) => ", shape=ellipse",
            (_, Some(End::Open)) => ", shape=box, color=red",
            (_, Some(End::Unexplored)) => ", fontcolor=gray",
            _ => "",
        };
        let mut text = format!("  n{number} [label={}{style}];\n", quoted(label.trim_end()));
        for (position, link) in line.links.iter().enumerate() {
            let style = match (self.method, &line.decision) {
                (System::Bdd, None) => " [color=gray]",
                (System::Bdd, Some(_)) if position == 1 => " [style=dashed]",
                _ => "",
            };
            _ = writeln!(text, "  n{number} -> n{}{style};", link + 1);
        }
        text
    }
}
