//! An answer or a diagnostic, for a person or as a line of JSON.

use std::time::Duration;

use anstyle::{AnsiColor, Style};
use fo_analyzer::{Diagnostic, File, Item, QueryKind, Severity};
use fo_core::{Formula, Model, Printer};
use fo_engine::{Answer, Limits, Optimum, Verdict};
use fo_parser::{TextRange, Unit};
use serde::Serialize;

use crate::args::Format;
use crate::input::line;
use crate::output::Palette;
use crate::snippet::{self, Mark};

/// How much of a query is repeated above its answer.
const MOST_QUOTED_CHARS: usize = 100;

/// The width of the column of headings under a query.
const HEADINGS: usize = 16;

pub struct Report<'a> {
    pub file: &'a File,
    pub item: &'a Item,
    pub printer: &'a Printer,
    pub answer: Answer,
    pub time: Duration,
    /// The most rows of a table that a person is shown.
    pub most_rows: usize,
    pub stats: Option<&'a [fo_engine::PhaseStats]>,
}

#[derive(Serialize)]
struct AnswerLine<'a> {
    file: &'a str,
    line: u32,
    kind: &'a str,
    name: Option<&'a str>,
    verdict: String,
    solved: Option<String>,
    short: Option<String>,
    example: Option<String>,
    counterexample: Option<String>,
    reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    derived: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    partial: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rows: Option<Vec<String>>,
    #[serde(flatten)]
    bound: Option<BoundFields>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
    millis: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    stats: Option<serde_json::Value>,
}

/// What only `minimize` and `maximize` have.
#[derive(Serialize)]
struct BoundFields {
    optimum: Option<String>,
    attained: bool,
}

#[derive(Serialize)]
struct DiagnosticLine<'a> {
    file: &'a str,
    line: u32,
    column: u32,
    kind: &'a str,
    severity: String,
    code: &'a str,
    message: &'a str,
}

fn json_line(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("strings and numbers always serialise") + "\n"
}

pub fn diagnostic_json(file: &File, diagnostic: &Diagnostic) -> String {
    problem_json(file, diagnostic.range, diagnostic.severity(), diagnostic.code.as_str(), &diagnostic.message)
}

fn problem_json(file: &File, range: TextRange, severity: Severity, code: &str, message: &str) -> String {
    let position = file.lines().position(range.start(), Unit::Char);
    json_line(&DiagnosticLine {
        file: &file.path().to_string_lossy(),
        line: position.line + 1,
        column: position.column + 1,
        kind: "diagnostic",
        severity: severity.to_string(),
        code,
        message,
    })
}

/// The file and line of an item.
pub fn place(file: &File, item: &Item) -> String {
    format!("{}:{}", file.path().display(), line(file, item))
}

/// The start of an item on one line, without its comments.
fn quote(file: &File, item: &Item) -> String {
    let mut text = String::new();
    for (kind, token) in fo_parser::tokens(file.text()[item.range()].trim_end_matches(';')) {
        if !kind.is_trivia() {
            text += token;
        } else if !text.ends_with(' ') {
            text.push(' ');
        }
        if let Some((cut, _)) = text.char_indices().nth(MOST_QUOTED_CHARS) {
            return format!("{}…", &text[..cut]);
        }
    }
    text
}

/// `word` as a shell reads it back.
fn shell_word(word: &str) -> String {
    let is_plain = word.chars().all(|it| it.is_alphanumeric() || "_-./".contains(it));
    if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

impl Report<'_> {
    fn is_assertion(&self) -> bool {
        self.item.kind() == Some(QueryKind::Assert)
    }

    pub fn is_failure(&self) -> bool {
        self.is_assertion() && self.answer.verdict != Verdict::True
    }

    /// Whether it is a `solve`, whose solutions are what was asked for.
    fn asks_for_solutions(&self) -> bool {
        self.item.query_keyword() == Some("solve")
    }

    fn count(&self) -> Option<usize> {
        fo_explainer::count(&self.answer).filter(|_| self.asks_for_solutions())
    }

    /// Each solution, if all are known.
    fn rows(&self) -> Option<Vec<String>> {
        self.count()?;
        let rows: Vec<Formula> = match &self.answer.table {
            Some(table) => table.solutions().collect(),
            None => self.answer.example.iter().map(|model| model.formula().clone()).collect(),
        };
        Some(rows.iter().map(|row| self.printer.formula(row)).collect())
    }

    /// The warning about an assertion that holds, if it deserves one. Finding out may take another solve.
    pub fn warning(&self, format: Format, palette: Palette, limits: &Limits) -> Option<String> {
        let query = self.item.query().filter(|_| self.is_assertion())?;
        let (code, message) = ("irrational-root", fo_explainer::irrational_warning(query, &self.answer, limits)?);
        let (file, range) = (self.file, self.item.range());
        Some(match format {
            Format::Human => {
                snippet::render(Severity::Warning, code, &message, &[Mark::new(file, range, None)], &[], palette)
            }
            Format::Json => problem_json(file, range, Severity::Warning, code, &message),
        })
    }

    fn print(&self, formula: &Option<Formula>) -> Option<String> {
        formula.as_ref().map(|formula| self.printer.formula(formula))
    }

    fn print_values(&self, values: &Option<Model>) -> Option<String> {
        values.as_ref().map(|model| self.printer.formula(model.formula()))
    }

    /// What `other()` means, if it shows in `values`.
    fn note_on(&self, values: &Option<Model>) -> Option<String> {
        fo_explainer::note_on_values(self.item.query()?, values.as_ref()?)
    }

    fn note(&self) -> Option<String> {
        self.answer.note.as_ref().map(ToString::to_string)
    }

    fn reason(&self) -> Option<String> {
        self.answer.obstacle().map(ToString::to_string)
    }

    fn bound(&self) -> BoundFields {
        let optimum = self.answer.optimum.as_ref().map(|optimum| match optimum {
            Optimum::Attained(bound) | Optimum::Approached(bound) => bound.to_string(),
            Optimum::Unbounded => "unbounded".to_owned(),
        });
        BoundFields { optimum, attained: matches!(self.answer.optimum, Some(Optimum::Attained(_))) }
    }

    pub fn json(&self) -> String {
        json_line(&AnswerLine {
            file: &self.file.path().to_string_lossy(),
            line: line(self.file, self.item),
            kind: self.item.query_keyword().unwrap_or_default(),
            name: self.item.name().map(|name| name.as_str()),
            verdict: self.answer.verdict.to_string(),
            solved: self.print(&self.answer.solved),
            short: self.print(&self.answer.short),
            example: self.print_values(&self.answer.example),
            counterexample: self.print_values(&self.answer.counterexample),
            reason: self.reason(),
            derived: self.print(&self.answer.derived),
            partial: self.print(&self.answer.partial),
            count: self.count(),
            rows: self.rows(),
            bound: self.item.query().and_then(|query| query.objective.as_ref()).map(|_| self.bound()),
            note: self.note(),
            millis: self.time.as_micros() as f64 / 1000.0,
            stats: self.stats.map(crate::stats::json),
        })
    }

    /// The solved form of a contingent query, or else its first cases.
    fn form(&self) -> Option<String> {
        let whole = fo_explainer::shown_form(&self.answer).map(|form| fo_explainer::case_by_case(form, self.printer));
        whole.or_else(|| fo_explainer::first_cases(&self.answer, self.printer))
    }

    /// The count of the solutions, and their table below it.
    fn table(&self) -> Option<String> {
        let table = fo_explainer::several_solutions(&self.answer).filter(|_| self.asks_for_solutions())?;
        let mut rows = fo_explainer::table_text(table, self.printer, self.most_rows);
        if table.rows.len() > self.most_rows {
            rows += &format!("; --rows {} shows all", table.rows.len());
        }
        Some(format!("{}\n{rows}", fo_explainer::solution_count(table)).replace('\n', "\n  "))
    }

    pub fn human(&self, palette: Palette) -> String {
        if self.is_failure() {
            return self.failure(palette);
        }
        let (solved, table) = (self.form(), self.table());
        let beside = table.as_ref().and(fo_explainer::form_beside_table(&self.answer));
        let (derived, counterexample) =
            (self.print(&self.answer.derived), self.print_values(&self.answer.counterexample));
        let colour = match self.answer.verdict {
            Verdict::True => AnsiColor::Green,
            Verdict::False => AnsiColor::Red,
            Verdict::Contingent => AnsiColor::Cyan,
            Verdict::Unknown(_) => AnsiColor::Yellow,
        };
        let dim = Style::new().dimmed();
        let example_note = self.note_on(&self.answer.example).filter(|_| !self.is_assertion());
        let has_verdict = !matches!(self.answer.verdict, Verdict::Unknown(_));
        let mut rows = vec![
            (
                self.answer.verdict.to_string(),
                colour.on_default().bold(),
                Some(
                    if has_verdict { table.clone().or_else(|| solved.clone()) } else { self.reason() }
                        .unwrap_or_default(),
                ),
            ),
            ("solutions".to_owned(), dim, (table.is_none() && self.count() == Some(1)).then(|| "1".to_owned())),
            ("solved form".to_owned(), dim, beside.map(|form| fo_explainer::case_by_case(form, self.printer))),
            (
                if self.answer.short.is_some() { "incomplete" } else { "no solved form" }.to_owned(),
                dim,
                self.reason().filter(|_| has_verdict),
            ),
            ("it holds when".to_owned(), dim, solved.filter(|_| !has_verdict)),
            ("derived".to_owned(), dim, derived),
            ("example".to_owned(), dim, self.print_values(&self.answer.example).filter(|_| !self.is_assertion())),
            ("counterexample".to_owned(), dim, counterexample),
            ("note".to_owned(), dim, self.note_on(&self.answer.counterexample).or(example_note)),
            ("note".to_owned(), dim, self.note()),
        ];
        if let Some(best) = self.item.query().and_then(|query| fo_explainer::best(query, &self.answer, self.printer)) {
            let (heading, style) = (best.heading.to_owned(), colour.on_default().bold());
            rows = vec![
                (heading, style, Some(best.value)),
                (best.caption.to_owned(), dim, self.print_values(&self.answer.example)),
            ];
        }
        if rows.iter().any(|(_, _, value)| value.as_ref().is_some_and(|value| value.contains('≈'))) {
            rows.push((
                "note".to_owned(),
                dim,
                Some("`≈` marks rounded numbers; --exact writes them in full".to_owned()),
            ));
        }
        let place = palette.paint(dim, &format!("{}:", place(self.file, self.item)));
        let mut text = format!("{place} {}\n", palette.paint(Style::new().bold(), &quote(self.file, self.item)));
        for (heading, style, value) in rows {
            let Some(value) = value else { continue };
            let gap = " ".repeat(HEADINGS - heading.len());
            let value = value.replace('\n', &format!("\n{}", " ".repeat(HEADINGS)));
            text += format!("  {}{gap}{value}", palette.paint(style, &heading)).trim_end();
            text.push('\n');
        }
        text + "\n"
    }

    /// The command that shows the calls behind a failure.
    fn calls_help(&self) -> Option<String> {
        let query = self.item.name().map_or_else(|| line(self.file, self.item).to_string(), ToString::to_string);
        let has_calls = self.item.query().is_some_and(|query| fo_explainer::has_calls(query));
        let (query, path) = (shell_word(&query), shell_word(&self.file.path().to_string_lossy()));
        has_calls.then(|| format!("`fo explain --calls --query {query} {path}` shows the calls behind this"))
    }

    fn failure(&self, palette: Palette) -> String {
        let name = self.item.name().map_or("this assertion".to_owned(), |name| format!("the assertion `{name}`"));
        let Answer { verdict, counterexample, derived, .. } = &self.answer;
        let (code, message, help) = match verdict {
            Verdict::Unknown(reason) if counterexample.is_none() => {
                ("assertion-unknown", format!("{name} was not shown to hold: {reason}"), None)
            }
            _ => ("assertion-failed", format!("{name} does not hold"), self.calls_help()),
        };
        let (known, remedy) = fo_explainer::advice(&self.answer).map(|it| (it.known, it.remedy.to_owned())).unzip();
        let form = fo_explainer::shown_form(&self.answer).map(|form| fo_explainer::case_by_case(form, self.printer));
        let notes = [
            ("counterexample", self.print_values(counterexample)),
            ("note", self.note().or_else(|| self.note_on(counterexample))),
            ("it holds when", form),
            ("known", known),
            ("derived", self.print(derived)),
            ("try this", remedy),
            ("help", help),
        ];
        let notes: Vec<(&str, &str)> =
            notes.iter().filter_map(|(heading, text)| Some((*heading, text.as_deref()?))).collect();
        snippet::render(
            Severity::Error,
            code,
            &message,
            &[Mark::new(self.file, self.item.range(), None)],
            &notes,
            palette,
        )
    }
}
