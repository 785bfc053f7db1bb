//! The user's settings.

use std::time::Duration;

use fo_core::Notation;
use fo_editor::Options;
use fo_engine::Form;
use serde_json::Value;

/// When a query without an answer is solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trigger {
    OnType,
    OnSave,
    Manual,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Settings {
    pub trigger: Trigger,
    pub time: Duration,
    pub long_time: Duration,
    /// In bytes.
    pub memory: usize,
    pub code_lens: bool,
    /// Whether every query has a lens, and not only those that need one.
    pub lens_everywhere: bool,
    /// The solved form that is computed and shown.
    pub form: Form,
    pub options: Options,
    /// The JSON that they were read from.
    pub given: Value,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings::read(&Value::Null).0
    }
}

/// Reads settings, and keeps a complaint about each wrong one.
struct Reader<'a> {
    object: &'a Value,
    complaints: Vec<String>,
    has_found_any: bool,
}

impl Reader<'_> {
    fn new(value: &Value) -> Reader<'_> {
        Reader { object: value.get("fo").unwrap_or(value), complaints: Vec::new(), has_found_any: false }
    }

    fn get<T>(&mut self, key: &str, expected: &str, parse: impl Fn(&Value) -> Option<T>) -> Option<T> {
        let nested = key.split('.').try_fold(self.object, |object, part| object.get(part));
        let value = nested.or(self.object.get(key)).filter(|value| !value.is_null())?;
        self.has_found_any = true;
        let parsed = parse(value);
        if parsed.is_none() {
            self.complaints.push(format!("The setting fo.{key} must be {expected}, so its default is used."));
        }
        parsed
    }

    fn flag(&mut self, key: &str, default: bool) -> bool {
        self.get(key, "true or false", Value::as_bool).unwrap_or(default)
    }

    fn number(&mut self, key: &str, least: f64, default: f64) -> f64 {
        let parse = |value: &Value| value.as_f64().filter(|number| (least..=1e6).contains(number));
        self.get(key, &format!("a number from {least} to 1000000"), parse).unwrap_or(default)
    }

    /// The first choice is the default.
    fn choice<T: Copy, const N: usize>(&mut self, key: &str, choices: [(&str, T); N]) -> T {
        let parse = |value: &Value| choices.iter().find(|(name, _)| value == name).map(|(_, choice)| *choice);
        self.get(key, &format!("one of {}", choices.map(|(name, _)| name).join(", ")), parse).unwrap_or(choices[0].1)
    }
}

impl Settings {
    /// The settings in `value`, and what is wrong with them.
    pub fn read(value: &Value) -> (Settings, Vec<String>) {
        let mut reader = Reader::new(value);
        (Settings::read_with(&mut reader), reader.complaints)
    }

    /// Whether `value` is meant for us. Clients also send nothing, or the settings of other servers.
    pub fn are_in(value: &Value) -> bool {
        let mut reader = Reader::new(value);
        Settings::read_with(&mut reader);
        reader.has_found_any || value["fo"].is_object()
    }

    fn read_with(reader: &mut Reader) -> Settings {
        let default = Options::default();
        Settings {
            trigger: reader.choice(
                "solve.trigger",
                [("onType", Trigger::OnType), ("onSave", Trigger::OnSave), ("manual", Trigger::Manual)],
            ),
            time: Duration::from_secs_f64(reader.number("solve.timeLimit", 0.001, 2.0)),
            long_time: Duration::from_secs_f64(reader.number("solve.longTimeLimit", 0.001, 60.0)),
            memory: (reader.number("solve.memoryLimit", 1.0, 1024.0) as usize).saturating_mul(1 << 20),
            code_lens: reader.flag("codeLens", true),
            lens_everywhere: reader.flag("codeLensEverywhere", false),
            form: reader.choice("form", [("short", Form::Short), ("cases", Form::Cases)]),
            options: Options {
                notation: reader.choice(
                    "notation",
                    [("auto", None), ("ascii", Some(Notation::Ascii)), ("unicode", Some(Notation::Unicode))],
                ),
                answer_hints: reader.flag("hints.answers", default.answer_hints),
                sort_hints: reader.flag("hints.sorts", default.sort_hints),
                hint_length: reader.number("hints.maxLength", 5.0, default.hint_length as f64) as usize,
            },
            given: reader.object.clone(),
        }
    }
}
