//! Inlay hints and code lenses.

use fo_analysis::{Item, Origin, QueryKind};
use fo_solver::{Reason, Verdict};
use fo_syntax::{TextRange, TextSize};

use super::report::unsolved;
use super::{Answers, State};
use crate::Markup;
use crate::cursor::items_in;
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
            if self.options.sort_hints {
                hints.extend(sort_hints(item, range));
            }
            if self.options.answer_hints && item.kind().is_some() && range.contains_inclusive(item.range().end()) {
                let state = self.state(item);
                hints.push(Hint {
                    offset: item.range().end(),
                    kind: HintKind::Answer(item.range().start()),
                    label: cut(&self.label(item, &state), self.options.hint_length),
                    tooltip: self.summary(item, &state),
                });
            }
        }
        hints
    }

    fn label(&self, item: &Item, state: &State) -> String {
        let State::Solved(solution) = state else { return unsolved(state).1.into() };
        match (&solution.answer.verdict, &solution.answer.solved) {
            (Verdict::Contingent, Some(solved)) => {
                let condition = if item.kind() == Some(QueryKind::Assert) { "only if " } else { "" };
                format!("{condition}{}", self.printer(item).formula(solved))
            }
            (Verdict::Unknown(reason), _) => format!("unknown: {reason}"),
            (verdict, _) => verdict.to_string(),
        }
    }

    pub fn lenses(&self, range: TextRange) -> Vec<Lens> {
        let mut lenses = Vec::new();
        for item in items_in(self.file, range).iter().filter(|item| item.query().is_some()) {
            let mut add = |kind, title| lenses.push(Lens { range: item.keyword_range(), kind, title });
            match self.state(item) {
                State::Pending { long: true } => add(LensKind::Cancel, "Cancel"),
                State::Solved(it) if it.answer.verdict == Verdict::Unknown(Reason::Time) => {
                    add(LensKind::Solve, "Solve for longer")
                }
                _ => add(LensKind::Solve, "Solve"),
            }
            add(LensKind::ShowAnswer, "Show answer");
            add(LensKind::Explain, "Explain");
        }
        lenses
    }
}

fn sort_hints(item: &Item, range: TextRange) -> impl Iterator<Item = Hint> {
    let binders =
        item.semantics().variables().iter().filter(|it| matches!(it.origin, Origin::Quantifier | Origin::Parameter));
    let unsorted =
        binders.filter(move |it| it.declared.is_none() && range.contains_inclusive(it.range.end() + item.start()));
    unsorted.filter_map(|binder| {
        let (sort, why) = binder.inferred?;
        let tooltip = Markup::default().prose(format!("Inferred from `{}`.", excerpt(&item.syntax().text()[why])));
        Some(Hint {
            offset: binder.range.end() + item.start(),
            kind: HintKind::Sort,
            label: format!(": {sort}"),
            tooltip,
        })
    })
}
