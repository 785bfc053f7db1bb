//! An answer in one line, for its hint.

use fo_analyzer::{Item, QueryKind};
use fo_core::{Formula, Printer, Query};
use fo_engine::{Answer, Optimum, Verdict};
use fo_explainer::{and_so_on, shown_form, solution_count};

use super::Standing;
use crate::markup::cut;

/// However long what follows it, a formula keeps this many characters.
const LEAST_ROOM: usize = 12;

pub(super) struct Label<'a> {
    pub query: &'a Query,
    pub answer: &'a Answer,
    pub printer: &'a Printer,
    /// How many characters will show.
    pub room: usize,
}

impl Label<'_> {
    pub fn text(&self, item: &Item, standing: Standing) -> String {
        if let Some(optimum) = self.optimum() {
            return optimum;
        }
        match (&self.answer.verdict, &self.answer.partial) {
            _ if standing == Standing::Fails => self.failure(),
            (Verdict::Contingent, Some(cases)) => self.endless("", cases),
            (Verdict::Contingent, None) => self.contingent(),
            (Verdict::Unknown(_), Some(cases)) if item.kind() != Some(QueryKind::Assert) => {
                self.endless("unknown, true for ", cases)
            }
            (Verdict::Unknown(reason), _) => format!("unknown: {reason}"),
            (verdict, _) => verdict.to_string(),
        }
    }

    fn optimum(&self) -> Option<String> {
        let best = fo_explainer::best(self.query, self.answer, self.printer)?;
        let is_reached = matches!(self.answer.optimum, Some(Optimum::Attained(_)));
        let place = self.answer.example.as_ref().filter(|_| is_reached).map(|it| format!(" at {}", self.print(it)));
        Some(format!("{} {}{}", best.heading, best.value, place.unwrap_or_default()))
    }

    fn failure(&self) -> String {
        match (self.news(), &self.answer.counterexample) {
            (Some(form), _) => format!("only if {form}"),
            (None, Some(values)) => format!("false for {}", self.print(values)),
            (None, None) => self.answer.verdict.to_string(),
        }
    }

    fn contingent(&self) -> String {
        match (self.answer.table.as_ref().map(solution_count), self.news()) {
            (Some(count), Some(form)) => format!("{count}: {form}"),
            (None, Some(form)) => form,
            (count, None) => {
                let start = count.unwrap_or_else(|| self.answer.verdict.to_string());
                let example = self.answer.example.as_ref().map(|values| format!(", e.g. {}", self.print(values)));
                let reason = self.answer.obstacle().map(|reason| format!(" ({reason})")).unwrap_or_default();
                let room = self.room_beside(&[&start, &reason]);
                format!("{start}{}{reason}", cut(&example.unwrap_or_default(), room))
            }
        }
    }

    /// As many of the first cases as fit between `start` and `| …`.
    fn endless(&self, start: &str, partial: &Formula) -> String {
        let cases = if let Formula::Or(cases) = partial { cases } else { std::slice::from_ref(partial) };
        let end = format!(" {}", and_so_on(self.printer));
        let room = self.room_beside(&[start, &end]);
        let first = |count: usize| self.print(&Formula::any(cases[..count].to_vec()));
        let fitting = (1..=cases.len()).map(first).take_while(|text| text.chars().count() <= room).last();
        format!("{start}{}{end}", fitting.unwrap_or_else(|| cut(&self.print(partial), room)))
    }

    /// The solved form, unless it only repeats the query.
    fn news(&self) -> Option<String> {
        let form = shown_form(self.answer)?;
        Some(self.print(form)).filter(|text| *text != self.print(&self.query.formula))
    }

    fn room_beside(&self, texts: &[&str]) -> usize {
        self.room.saturating_sub(texts.iter().map(|text| text.chars().count()).sum()).max(LEAST_ROOM)
    }

    fn print(&self, formula: &Formula) -> String {
        self.printer.formula(formula)
    }
}
