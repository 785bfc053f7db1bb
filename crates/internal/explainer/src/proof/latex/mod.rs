//! A proof in LaTeX that fits the page. What is too large to draw is written as numbered lines.

mod branches;
mod diagram;
mod inferences;
mod legend;
mod list;
mod parts;
mod picture;
mod table;

use fo_prover::System;

use super::ProofView;
use super::view::{Section, SectionKind};
use crate::markup::{latex_math, latex_text};

/// The room for a table or a picture, in points: the preamble's width, and its height less room for a heading.
const WIDTH: f64 = 495.0;
const HEIGHT: f64 = 540.0;

/// An assignment has at most this many values in one paragraph.
const MOST_VALUES: usize = 50;

impl ProofView {
    /// For a document that starts with [`crate::LATEX_PREAMBLE`]. It needs a view made in Unicode notation.
    pub fn latex(&self) -> String {
        let mut paragraphs = vec![self.outcome().join("\\par\\nopagebreak\n") + "\\par\\pagebreak[0]"];
        paragraphs.extend(self.table.as_ref().map(table::truth_table));
        paragraphs.extend(self.working());
        paragraphs.extend(self.as_one_tree().map(|tree| format!("The same as a tree:\\par\\nopagebreak\n{tree}")));
        paragraphs.iter().map(|paragraph| format!("{}\n\n", paragraph.trim_end())).collect()
    }

    /// The paragraphs that say what was to be proved, and what was found.
    fn outcome(&self) -> Vec<String> {
        let skeleton = self.skeleton.iter().map(|skeleton| format!("${}$", latex_math(skeleton)));
        let value = |(atom, value): &(String, bool)| format!("${}$ is {value}", latex_math(atom));
        let values = |some: &[(String, bool)]| some.iter().map(value).collect::<Vec<_>>().join(",\n") + ".";
        skeleton.chain([latex_text(&self.summary)]).chain(self.assignment.chunks(MOST_VALUES).map(values)).collect()
    }

    /// The sections that are shown. Trees and diagrams are drawn, and what lies between them is one list.
    fn working(&self) -> Vec<String> {
        let is_folded = |section: &Section| {
            section.kind == SectionKind::Construction
                && self.lines[section.start..section.end].iter().all(|it| it.folded)
        };
        let mut paragraphs = Vec::new();
        let mut listed: Vec<&Section> = Vec::new();
        for section in self.sections.iter().filter(|section| !is_folded(section)) {
            let Some(drawing) = self.drawing(section) else {
                listed.push(section);
                continue;
            };
            paragraphs.extend(list::list(&self.lines, &std::mem::take(&mut listed)));
            if !section.title.is_empty() {
                paragraphs.push(format!("\\textbf{{{}}}\\par\\nopagebreak", latex_text(&section.title)));
            }
            paragraphs.push(drawing);
        }
        paragraphs.extend(list::list(&self.lines, &listed));
        paragraphs
    }

    fn drawing(&self, section: &Section) -> Option<String> {
        let positions = Some(section.start..section.end).filter(|positions| !positions.is_empty())?;
        match (section.kind, self.method) {
            (SectionKind::Steps, System::Tableau | System::Dpll) => branches::branches(&self.lines, positions),
            (SectionKind::Steps, System::Sequent) => inferences::root_first(&self.lines, positions),
            (SectionKind::Diagram, _) => diagram::diagram(&self.lines, positions),
            _ => None,
        }
    }

    /// A natural deduction or a refutation as the tree of its inferences, if that fits on a page.
    fn as_one_tree(&self) -> Option<String> {
        let has_tree = self.is_proved() && matches!(self.method, System::Natural | System::Resolution);
        has_tree.then(|| inferences::root_last(&self.lines))?
    }
}
