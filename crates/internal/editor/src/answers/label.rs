//! An answer in one line, for its hint.

use fo_analyzer::{Item, QueryKind};
use fo_core::{Formula, Printer, Query, Term};
use fo_engine::{Answer, Optimum, Table, Verdict};
use fo_explainer::{after_first_cases, has_only_truth_values, several_solutions, shown_form, solution_count};
use fo_parser::tokens;

use super::Standing;
use crate::markup::cut;

/// However long what follows it, a formula keeps this many characters.
const LEAST_ROOM: usize = 12;

/// A whole number with more digits shows its first few, and how many it has.
const MOST_DIGITS: usize = 24;
const FIRST_DIGITS: usize = 10;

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
            // In one line, a simpler formula says more than rows of truth values do.
            (Verdict::True | Verdict::Contingent, _)
                if item.kind() == Some(QueryKind::Solve)
                    && let Some(table) = several_solutions(self.answer)
                    && (!has_only_truth_values(table) || self.news().is_none()) =>
            {
                self.solutions(table)
            }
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
        let place =
            self.answer.example.as_ref().filter(|_| is_reached).map(|it| format!(" at {}", self.print(it.formula())));
        Some(format!("{} {}{}", best.heading, with_short_numbers(&best.value), place.unwrap_or_default()))
    }

    fn failure(&self) -> String {
        match (self.news(), &self.answer.counterexample) {
            (Some(form), _) => format!("only if {form}"),
            (None, Some(values)) => format!("false for {}", self.print(values.formula())),
            (None, None) => self.answer.verdict.to_string(),
        }
    }

    fn contingent(&self) -> String {
        match (self.news(), shown_form(self.answer)) {
            (Some(form), _) => form,
            (None, Some(form)) if fo_explainer::count(self.answer) == Some(1) => {
                format!("1 solution: {}", self.print(form))
            }
            (None, _) => {
                let start = self.answer.verdict.to_string();
                let example =
                    self.answer.example.as_ref().map(|values| format!(", e.g. {}", self.print(values.formula())));
                let reason = self.answer.obstacle().map(|reason| format!(" ({reason})")).unwrap_or_default();
                let room = self.room_beside(&[&start, &reason]);
                format!("{start}{}{reason}", cut(&example.unwrap_or_default(), room))
            }
        }
    }

    /// The count, and as many solutions as fit. If none does, the start of the first.
    fn solutions(&self, table: &Table) -> String {
        let verdict = if self.answer.verdict == Verdict::True { "true, " } else { "" };
        let count = format!("{verdict}{}", solution_count(table));
        let tuple =
            |parts: Vec<String>| if parts.len() == 1 { parts.concat() } else { format!("({})", parts.join(", ")) };
        let start = format!("{count}: {} = ", tuple(table.columns.iter().map(ToString::to_string).collect()));
        let rows =
            table.rows.iter().take(self.room).map(|row| tuple(row.iter().map(|it| self.print_term(it)).collect()));
        let rows: Vec<String> = rows.collect();
        let first = |shown: usize| {
            format!("{start}{}{}", rows[..shown].join(", "), if shown < table.rows.len() { ", …" } else { "" })
        };
        let fitting = (1..=rows.len()).rev().map(first).find(|text| text.chars().count() <= self.room);
        fitting.unwrap_or_else(|| {
            let example = table.solutions().next().map(|row| self.print(&row)).unwrap_or_default();
            format!("{count}, e.g. {example}")
        })
    }

    /// As many of the first cases as fit between `start` and `| …`.
    fn endless(&self, start: &str, partial: &Formula) -> String {
        let cases = if let Formula::Or(cases) = partial { cases } else { std::slice::from_ref(partial) };
        let end = format!(" {}", after_first_cases(self.answer, self.printer));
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
        with_short_numbers(&self.printer.formula(formula))
    }

    fn print_term(&self, term: &Term) -> String {
        with_short_numbers(&self.printer.term(term))
    }
}

fn with_short_numbers(text: &str) -> String {
    let shorten = |(_, token): (_, &str)| match token.len() {
        digits if digits > MOST_DIGITS && token.bytes().all(|byte| byte.is_ascii_digit()) => {
            format!("{}…({digits} digits)", &token[..FIRST_DIGITS])
        }
        _ => token.to_owned(),
    };
    tokens(text).map(shorten).collect()
}
