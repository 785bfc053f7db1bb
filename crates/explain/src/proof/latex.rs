//! A proof in LaTeX.

use std::fmt::Write;

use fo_proof::System;

use super::ProofView;
use super::render::MOST_INDENTS;
use crate::markup::{latex_math, latex_text};

/// A proof with more nodes than this is too wide for a page, so LaTeX gets its lines as a table.
const MOST_TREE_NODES: usize = 120;

impl ProofView {
    /// Whether the root is the first line, and links lead down the page.
    fn root_first(&self) -> bool {
        matches!(self.method, System::Tableau | System::Sequent | System::Dpll)
    }

    /// For the packages `bussproofs` and `longtable`. It needs a view made in Unicode notation.
    pub fn latex(&self) -> String {
        let mut text = String::new();
        self.skeleton.as_ref().inspect(|skeleton| _ = writeln!(text, "\\noindent ${}$\n", latex_math(skeleton)));
        _ = writeln!(text, "\\noindent {}\n", latex_text(&self.summary));
        for (atom, value) in &self.assignment {
            _ = writeln!(text, "${}$ is {value}.\n", latex_math(atom));
        }
        if self.lines.is_empty() {
            return text;
        }
        let root = if self.root_first() { 0 } else { self.lines.len() - 1 };
        let mut tree = Vec::new();
        if self.method != System::Bdd && self.inferences(root, &mut tree, 0).is_some() {
            let downwards = matches!(self.method, System::Tableau | System::Dpll);
            let direction = if downwards { "\\rootAtTop\n" } else { "" };
            return format!("{text}\\begin{{prooftree}}\n{direction}{}\\end{{prooftree}}\n", tree.concat());
        }
        text += "\\begin{longtable}{r p{0.65\\linewidth} p{0.2\\linewidth}}\n";
        for (line, number) in self.lines.iter().zip(1..) {
            let indent = "\\quad".repeat(line.depth.min(MOST_INDENTS));
            _ = writeln!(
                text,
                "{number} & {indent} ${}$ & {} \\\\",
                latex_math(&line.text),
                latex_text(&line.reason())
            );
        }
        text + "\\end{longtable}\n"
    }

    /// The `bussproofs` commands for the tree above a line; `None` if it is too large.
    fn inferences(&self, position: usize, tree: &mut Vec<String>, height: usize) -> Option<()> {
        let line = &self.lines[position];
        (tree.len() + height < MOST_TREE_NODES).then_some(())?;
        line.links.iter().try_for_each(|link| self.inferences(*link, tree, height + 1))?;
        let formula = latex_math(&line.text);
        let command = ["Unary", "Unary", "Binary", "Trinary"].get(line.links.len())?;
        tree.push(match self.method {
            System::Tableau | System::Dpll => {
                let node = format!(
                    "{{\\scriptsize {}.}} ${formula}$ {{\\scriptsize {}}}",
                    position + 1,
                    latex_text(&line.reason())
                );
                match line.links.len() {
                    0 => format!("\\AxiomC{{{node}}}\n"),
                    1 => format!("\\noLine\\UnaryInfC{{{node}}}\n"),
                    _ => format!("\\{command}InfC{{{node}}}\n"),
                }
            }
            _ if line.opens => format!("\\AxiomC{{$[{formula}]^{{{}}}$}}\n", position + 1),
            _ => {
                let ranges = line.cites.split(", ").filter_map(|cited| cited.split_once('-'));
                let discharged: String = ranges.map(|(hypothesis, _)| format!(" ({hypothesis})")).collect();
                let empty = if line.links.is_empty() { "\\AxiomC{}" } else { "" };
                let label = latex_text(&line.rule);
                format!("{empty}\\RightLabel{{\\scriptsize {label}{discharged}}}\\{command}InfC{{${formula}$}}\n")
            }
        });
        Some(())
    }
}
