//! The lines of a proof as text, Markdown, LaTeX and DOT.

use std::fmt::Write;

use fo_proof::Method;

use super::{Line, ProofView};
use crate::markup::{fenced, latex_math, latex_text, prose, quoted};

pub(super) const HYPOTHESIS: &str = "hypothesis";

/// A proof with more nodes than this is too wide for a page, so LaTeX gets its lines as a table.
const MOST_TREE_NODES: usize = 120;

/// Reasons line up after formulas of at most this width.
const MOST_ALIGNED: usize = 72;

/// Branches deeper than this are not indented further.
const MOST_INDENTS: usize = 40;

impl Line {
    fn reason(&self) -> String {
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

    /// Whether the root is the first line, and links lead down the page.
    fn root_first(&self) -> bool {
        matches!(self.method, Method::Tableau | Method::Sequent | Method::Dpll)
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
        if self.method != Method::Bdd && self.inferences(root, &mut tree, 0).is_some() {
            let downwards = matches!(self.method, Method::Tableau | Method::Dpll);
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
            Method::Tableau | Method::Dpll => {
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
            _ if line.rule == HYPOTHESIS => format!("\\AxiomC{{$[{formula}]^{{{}}}$}}\n", position + 1),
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

    /// One graph. In a decision diagram, the dashed edge is the one for false.
    pub fn dot(&self, title: &str) -> String {
        let assignment = self.assignment.iter().map(|(atom, value)| format!("{atom} is {value}"));
        let caption: Vec<String> = [title.to_owned(), self.summary.clone()].into_iter().chain(assignment).collect();
        let mut text =
            format!("digraph proof {{\n  label={};\n  node [shape=plaintext];\n", quoted(&caption.join("\n")));
        if !matches!(self.method, Method::Tableau | Method::Dpll | Method::Bdd) {
            text += "  rankdir=BT;\n  edge [dir=back];\n";
        }
        for (line, number) in self.lines.iter().zip(1..) {
            let attributes = match &line.decision {
                Some(label) => {
                    format!("label={}, shape={}", quoted(label), if line.links.is_empty() { "box" } else { "ellipse" })
                }
                None if self.method == Method::Bdd => format!("label={}", quoted(&line.text)),
                None => format!("label={}", quoted(&format!("{number}. {}\n{}", line.text, line.reason()))),
            };
            _ = writeln!(text, "  n{number} [{attributes}];");
            for (position, link) in line.links.iter().enumerate() {
                let style = match (self.method, &line.decision) {
                    (Method::Bdd, None) => " [color=gray]",
                    (Method::Bdd, Some(_)) if position == 1 => " [style=dashed]",
                    _ => "",
                };
                _ = writeln!(text, "  n{number} -> n{}{style};", link + 1);
            }
        }
        text + "}\n"
    }
}
