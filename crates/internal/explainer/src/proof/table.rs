//! A truth table as text, as Markdown, and as the label of a DOT node.

use std::fmt::Write;

use super::view::{Row, TruthTable};
use crate::markup::prose;

/// In a wider table of text, numbers stand for the long headings.
const MOST_WIDTH: usize = 110;

const MARK: &str = "falsifies";

fn letter(value: bool) -> &'static str {
    if value { "T" } else { "F" }
}

impl Row {
    fn letters(&self) -> impl Iterator<Item = &'static str> {
        self.values.iter().copied().map(letter)
    }
}

impl TruthTable {
    /// What a column is to the sequent, if there is one.
    fn role(&self, column: usize) -> &'static str {
        match (self.premises.contains(&column), column == self.conclusion && !self.premises.is_empty()) {
            (true, true) => "premise, conclusion",
            (true, false) => "premise",
            (false, true) => "conclusion",
            (false, false) => "",
        }
    }

    /// Each heading, with its role after it.
    fn headings(&self) -> impl Iterator<Item = String> {
        self.columns.iter().enumerate().map(|(column, formula)| match self.role(column) {
            "" => formula.clone(),
            role => format!("{formula} ({role})"),
        })
    }

    pub(super) fn text(&self) -> String {
        let mut text = String::new();
        let mut headings = self.columns.clone();
        if headings.iter().map(|heading| heading.chars().count() + 3).sum::<usize>() > MOST_WIDTH {
            for (heading, number) in headings.iter_mut().filter(|heading| heading.contains(' ')).zip(1..) {
                let formula = std::mem::replace(heading, format!("({number})"));
                _ = writeln!(text, "  {heading:>4}  {formula}");
            }
        }
        let roles: Vec<&str> = (0..headings.len()).map(|column| self.role(column)).collect();
        let widths: Vec<usize> =
            headings.iter().zip(&roles).map(|(it, role)| it.chars().count().max(role.len())).collect();
        let mut write = |cells: Vec<&str>, mark: &str| {
            let cells: Vec<String> = cells.iter().zip(&widths).map(|(cell, width)| format!("{cell:^width$}")).collect();
            _ = writeln!(text, "{}", format!("  {}   {mark}", cells.join("   ")).trim_end());
        };
        if !self.premises.is_empty() {
            write(roles.clone(), "");
        }
        write(headings.iter().map(String::as_str).collect(), "");
        let rules: Vec<String> = widths.iter().map(|width| "-".repeat(*width)).collect();
        write(rules.iter().map(String::as_str).collect(), "");
        for row in &self.rows {
            write(row.letters().collect(), if row.falsifies { MARK } else { "" });
        }
        text
    }

    pub(super) fn markdown(&self) -> String {
        let is_marked = self.rows.iter().any(|row| row.falsifies);
        let line = |cells: Vec<String>, last: &str| {
            format!("| {} |{}\n", cells.join(" | "), if is_marked { format!(" {last} |") } else { String::new() })
        };
        let mut text = line(self.headings().map(|heading| prose(&heading)).collect(), "");
        text += &line(vec![":-:".to_owned(); self.columns.len()], "---");
        for row in &self.rows {
            let (stress, mark) = if row.falsifies { ("**", MARK) } else { ("", "") };
            text += &line(row.letters().map(|letter| format!("{stress}{letter}{stress}")).collect(), mark);
        }
        text + "\n"
    }

    /// In Graphviz's dialect of HTML.
    pub(super) fn html(&self) -> String {
        let escaped = |text: String| text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        let headings: String = self.headings().map(|heading| format!("<td>{}</td>", escaped(heading))).collect();
        let mut text = format!("<table border=\"0\" cellborder=\"1\" cellspacing=\"0\">\n    <tr>{headings}</tr>\n");
        for row in &self.rows {
            let (cell, mark) = match row.falsifies {
                true => ("<td bgcolor=\"mistyrose\">", format!("<td border=\"0\">{MARK}</td>")),
                false => ("<td>", String::new()),
            };
            let cells: String = row.letters().map(|letter| format!("{cell}{letter}</td>")).collect();
            _ = writeln!(text, "    <tr>{cells}{mark}</tr>");
        }
        text + "  </table>"
    }
}
