//! A view as text and as Markdown.

use std::fmt::Write;

use fo_core::Notation;
use fo_prover::System;

use super::view::{Line, ProofView, Section};
use crate::markup::{fenced, prose};

/// Reasons line up after formulas of at most this width, and so do notes after reasons.
const MOST_ALIGNED: usize = 72;

/// Branches deeper than this are not indented further.
pub(super) const MOST_INDENTS: usize = 40;

impl Line {
    pub(super) fn reason(&self) -> String {
        format!("{} {}", self.rule, self.cites).trim_end().to_owned()
    }
}

fn aligned_width(texts: &[String]) -> usize {
    texts.iter().map(|text| text.chars().count()).filter(|width| *width <= MOST_ALIGNED).max().unwrap_or(0)
}

impl ProofView {
    /// The bars on the left of a line. Those of a box have a top and a bottom, so that two in a row stay apart.
    fn margin(&self, position: usize) -> String {
        let line = &self.lines[position];
        if self.method != System::Natural || line.depth == 0 {
            return ": ".repeat(line.depth.min(MOST_INDENTS));
        }
        let [side, top, bottom, both] = match self.notation {
            Notation::Ascii => [":  ", ".- ", "'- ", "[  "],
            Notation::Unicode => ["│ ", "┌ ", "└ ", "[ "],
        };
        let closes = self.lines.get(position + 1).is_none_or(|next| next.depth < line.depth + usize::from(next.opens));
        let innermost = match (line.opens, closes) {
            (true, true) => both,
            (true, false) => top,
            (false, true) => bottom,
            (false, false) => side,
        };
        side.repeat(line.depth.min(MOST_INDENTS) - 1) + innermost
    }

    /// `formulas` has each line that is shown, with its margin.
    fn section(&self, section: &Section, formulas: &[String]) -> String {
        let lines = &self.lines[section.start..section.end];
        if lines.iter().any(|line| line.folded) {
            return format!("{}: folded; `fo prove --all` shows it\n", section.title);
        }
        let reasons: Vec<String> = lines.iter().map(Line::reason).collect();
        let (width, reach) = (aligned_width(formulas), aligned_width(&reasons));
        let digits = formulas.len().to_string().len() + 2;
        let mut text = if section.title.is_empty() { String::new() } else { format!("{}\n", section.title) };
        for ((position, line), reason) in (section.start..).zip(lines).zip(reasons) {
            let note = line.note.as_ref().map(|note| format!("leaves {note}")).unwrap_or_default();
            let row = format!("{:>digits$}  {:<width$}   {reason:<reach$}   {note}", position + 1, formulas[position]);
            _ = writeln!(text, "{}", row.trim_end());
        }
        text
    }

    /// The assignment and the lines.
    fn body(&self) -> String {
        let values = self.assignment.iter().map(|(atom, value)| format!("  {value:<5}  {atom}\n"));
        let gap = if self.assignment.is_empty() || self.sections.is_empty() { "" } else { "\n" };
        let shown = self.lines.iter().take_while(|line| !line.folded).enumerate();
        let formulas: Vec<String> = shown.map(|(position, line)| self.margin(position) + &line.text).collect();
        let sections = self.sections.iter().map(|section| self.section(section, &formulas));
        values.chain([gap.to_owned()]).chain(sections).collect()
    }

    pub fn text(&self) -> String {
        let skeleton = self.skeleton.as_ref().map(|skeleton| format!("{skeleton}\n")).unwrap_or_default();
        let gap = if self.assignment.is_empty() { "" } else { "\n" };
        let table = self.table.as_ref().map(|table| format!("{gap}{}", table.text())).unwrap_or_default();
        format!("{skeleton}{}\n{}{table}", self.summary, self.body())
    }

    pub fn markdown(&self) -> String {
        let skeleton = self.skeleton.as_ref().map(|skeleton| fenced("fo", skeleton)).unwrap_or_default();
        let body = Some(self.body()).filter(|body| !body.is_empty()).map(|body| fenced("text", &body));
        let table = self.table.as_ref().map(|table| table.markdown()).unwrap_or_default();
        format!("{skeleton}{}\n\n{}{table}", prose(&self.summary), body.unwrap_or_default())
    }
}
