//! Inlay hints and code lenses.

use fo_analyzer::{Code, Item, Origin};
use fo_core::Printer;
use fo_parser::{TextRange, TextSize};

use super::label::Label;
use super::{Answers, Standing, State};
use crate::Markup;
use crate::cursor::{diagnostics_of, items_in};
use crate::markup::{cut, excerpt};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hint {
    pub offset: TextSize,
    pub kind: HintKind,
    pub label: String,
    pub tooltip: Markup,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HintKind {
    /// After the query whose keyword is at this offset.
    Answer(TextSize),
    /// After a binder.
    Sort,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lens {
    /// The query's keyword.
    pub range: TextRange,
    pub kind: LensKind,
    pub title: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LensKind {
    Solve,
    Cancel,
    ShowAnswer,
    Explain,
}

impl Answers<'_> {
    pub fn hints(&self, range: TextRange) -> Vec<Hint> {
        let mut hints = Vec::new();
        for item in items_in(self.file, range) {
            // They would come and go with each key of a query that is still being typed.
            if self.options.sort_hints && !item.semantics().has_error() {
                hints.extend(sort_hints(item, range, self.printer(item)));
            }
            if self.options.answer_hints && item.kind().is_some() && range.contains_inclusive(item.range().end()) {
                let state = self.state(item);
                hints.push(Hint {
                    offset: self.hint_offset(item),
                    kind: HintKind::Answer(item.range().start()),
                    label: self.label(item, &state),
                    tooltip: self.summary(item, &state),
                });
            }
        }
        hints
    }

    /// The end of the query. Until that has its `;`, the hint stays to the right of the spaces being typed.
    fn hint_offset(&self, item: &Item) -> TextSize {
        let (before, after) = self.file.text().split_at(item.range().end().into());
        let spaces = if before.ends_with(';') { 0 } else { after.len() - after.trim_start_matches([' ', '\t']).len() };
        item.range().end() + TextSize::of(&after[..spaces])
    }

    /// What to read before an answer that may be to another question than the one meant.
    fn caution(&self, item: &Item) -> &'static str {
        let lacks_std = diagnostics_of(self.file, item).iter().any(|it| it.code == Code::NeedsStd);
        if lacks_std && item.draft().is_some() { "⚠ without `use std;`: " } else { "" }
    }

    fn label(&self, item: &Item, state: &State) -> String {
        let (start, most) = (format!("{} {}", mark(item, state), self.caution(item)), self.options.hint_length);
        let words = match (state, item.draft()) {
            (State::Solved(solution), Some(query)) => {
                let printer = &self.printer(item).clone().with_rounding();
                let room = most.saturating_sub(start.chars().count());
                Label { query, answer: &solution.answer, printer, room }.text(item, Standing::of(item, state))
            }
            _ => self.unsolved(item, state).hint,
        };
        cut(&(start + &words), most)
    }

    /// One lens for each query, even a broken one: the step that it needs next.
    pub fn lenses(&self, range: TextRange) -> Vec<Lens> {
        let lens = |item: &Item| {
            let (kind, title) = match self.state(item) {
                State::Pending { long: true } => (LensKind::Cancel, "Cancel"),
                state if state.is_cut_short() => (LensKind::Solve, "Solve for longer"),
                State::Solved(_) => (LensKind::Explain, "Explain"),
                _ => (LensKind::Solve, "Solve"),
            };
            Lens { range: item.keyword_range(), kind, title }
        };
        items_in(self.file, range).iter().filter(|item| item.kind().is_some()).map(lens).collect()
    }

    /// Whether the query waits for the user to grant it more time, or runs on time that they granted.
    pub fn needs_lens(&self, item: &Item) -> bool {
        let state = self.state(item);
        state.is_cut_short() || matches!(state, State::Pending { long: true })
    }

    /// All that can be done with a query now, for a menu. The likeliest comes first.
    pub fn commands(&self, item: &Item) -> Vec<Lens> {
        let (show, explain) =
            ((LensKind::ShowAnswer, "Show the whole answer"), (LensKind::Explain, "Explain the answer"));
        let (longer, cancel) = ((LensKind::Solve, "Solve for longer"), (LensKind::Cancel, "Cancel solving"));
        let commands = match self.state(item) {
            State::Broken => Vec::new(),
            State::Idle => vec![(LensKind::Solve, "Solve"), explain],
            State::Pending { long: true } => vec![cancel],
            State::Pending { long: false } => vec![longer, cancel, explain],
            state if state.is_cut_short() => vec![longer, explain],
            State::Solved(_) => vec![explain, show],
        };
        commands.into_iter().map(|(kind, title)| Lens { range: item.keyword_range(), kind, title }).collect()
    }
}

/// What sets a hint off from the text before it. None of these is an operator.
fn mark(item: &Item, state: &State) -> char {
    match Standing::of(item, state) {
        Standing::Holds => '✓',
        Standing::Fails => '✗',
        Standing::Answered => '▸',
        Standing::Pending | Standing::Unsolved => '▹',
    }
}

fn sort_hints(item: &Item, range: TextRange, printer: &Printer) -> impl Iterator<Item = Hint> {
    let binders =
        item.semantics().variables().iter().filter(|it| matches!(it.origin, Origin::Quantifier | Origin::Parameter));
    let unsorted = binders.filter(move |it| {
        it.declared.is_none() && !it.wildcard && range.contains_inclusive(it.range.end() + item.start())
    });
    unsorted.filter_map(|binder| {
        let (sort, why) = binder.inferred?;
        let tooltip = Markup::default().prose(format!("Inferred from `{}`.", excerpt(&item.syntax().text()[why])));
        Some(Hint {
            offset: binder.range.end() + item.start(),
            kind: HintKind::Sort,
            label: format!(": {}", printer.sort(sort)),
            tooltip,
        })
    })
}
