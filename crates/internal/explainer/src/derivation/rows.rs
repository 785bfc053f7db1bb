//! A derivation as the list of what a document shows, in whatever format.

use super::outline::{Entry, Group, Rewrite};
use super::view::{DerivationView, StepView};

/// A caption, with what stands under it.
#[derive(Default)]
pub(super) struct Row<'a> {
    /// How many groups are around it.
    pub depth: usize,
    /// Such as `step 3, rule 25`.
    pub label: String,
    /// In runs that alternate between words and mathematics.
    sentence: Vec<String>,
    /// Each with a label, which may be empty.
    pub formulas: Vec<(String, String)>,
    pub rewrite: Option<&'a Rewrite>,
}

impl Row<'_> {
    /// What follows the label: a colon and the sentence, if there is one, as a format writes its two kinds of run.
    pub fn after_label(&self, words: impl Fn(&str) -> String, mathematics: impl Fn(&str) -> String) -> String {
        let mut text = String::from(if self.sentence.is_empty() { "" } else { ": " });
        for (run, is_mathematics) in self.sentence.iter().zip([false, true].into_iter().cycle()) {
            text += &if is_mathematics { mathematics(run) } else { words(run) };
        }
        text
    }

    fn saying(label: &str, sentence: Vec<String>) -> Self {
        Row { label: label.to_owned(), sentence, ..Row::default() }
    }

    fn with(self, formula: Option<&String>) -> Self {
        Row { formulas: formula.map(|text| (String::new(), text.clone())).into_iter().collect(), ..self }
    }
}

fn step_row(step: &StepView, depth: usize) -> Row<'_> {
    let mut formulas = Vec::new();
    if let Some(decomposition) = &step.decomposition {
        let reachable = Some(decomposition.reachable.join(", ")).filter(|names| !names.is_empty());
        formulas.push(("reachable".to_owned(), reachable.unwrap_or_else(|| "none".to_owned())));
        formulas.extend((1..).map(|number| format!("part {number}")).zip(decomposition.parts.clone()));
    }
    let label = format!("step {}, {}", step.number, step.rule);
    Row { depth, label, sentence: step.sentence.clone(), formulas, rewrite: Some(&step.rewrite) }
}

impl DerivationView {
    /// `all` unfolds every group.
    pub(super) fn rows(&self, all: bool) -> Vec<Row<'_>> {
        let mut rows = vec![Row::saying("query", Vec::new()).with(Some(&self.query))];
        if let Some(refusal) = &self.refusal {
            rows.push(Row::saying("no derivation", refusal.clone()));
            return rows;
        }
        rows.extend(self.theory.as_ref().map(|theory| Row::saying("theory", vec![theory.clone()])));
        if let Some(normalisation) = self.normalisation.as_ref().filter(|it| it.formula != self.query) {
            rows.push(Row::saying("normalised", normalisation.sentence.clone()).with(Some(&normalisation.formula)));
            for (name, definition) in &normalisation.abbreviations {
                rows.push(Row::saying(&format!("where {name} stands for"), Vec::new()).with(Some(definition)));
            }
        }
        let is_before_the_cut = |entry: &Entry| entry.numbers().0 <= self.cut_after;
        let (before, after) = self.outline.split_at(self.outline.partition_point(is_before_the_cut));
        self.add_entries(before, 0, all, &mut rows);
        if self.omitted > 0 {
            let label = format!("cut after {} steps", self.cut_after);
            rows.push(Row::saying(&label, vec![format!("{} more are not shown", self.omitted)]));
        }
        self.add_entries(after, 0, all, &mut rows);
        rows.extend(self.conclusion.clone().map(|sentence| Row::saying("conclusion", sentence)));
        rows.push(Row::saying("answer", vec![self.verdict.clone()]).with(self.solved.as_ref()));
        rows
    }

    fn add_entries<'a>(&'a self, entries: &'a [Entry], depth: usize, all: bool, rows: &mut Vec<Row<'a>>) {
        for entry in entries {
            match entry {
                Entry::Step(position) => rows.push(step_row(&self.steps[*position], depth)),
                Entry::Group(group) if group.run && all => self.add_entries(&group.entries, depth, all, rows),
                Entry::Group(group) if group.folded && !all => rows.push(self.group_row(group, depth, true)),
                Entry::Group(group) => {
                    rows.push(self.group_row(group, depth, false));
                    self.add_entries(&group.entries, depth + 1, all, rows);
                }
            }
        }
    }

    fn group_row<'a>(&self, group: &'a Group, depth: usize, folded: bool) -> Row<'a> {
        let Group { title, first, last, .. } = group;
        let steps = if first == last { format!("step {first}") } else { format!("steps {first} to {last}") };
        let label = match (group.run, folded) {
            (true, _) => format!("{steps}, {title}"),
            (false, true) => format!("{title} ({steps}, folded)"),
            (false, false) => format!("{title} ({steps})"),
        };
        let is_repeated = |rewrite: &&Rewrite| !folded && first == last && self.steps[first - 1].rewrite == **rewrite;
        Row { depth, label, rewrite: group.rewrite.as_ref().filter(|rewrite| !is_repeated(rewrite)), ..Row::default() }
    }
}
