//! What `--stats` adds to an answer.

use std::fmt::Write;

use fo_engine::PhaseStats;
use serde_json::{Map, Value};

fn millis(phase: &PhaseStats) -> f64 {
    phase.time.as_micros() as f64 / 1000.0
}

/// A line for each phase.
pub fn human(phases: &[PhaseStats]) -> String {
    let mut text = String::new();
    for phase in phases {
        _ = write!(text, "  {:<9}{:>10.3} ms{:>12} steps", phase.phase.name(), millis(phase), phase.steps);
        for (event, count) in phase.events() {
            _ = write!(text, "  {}: {count}", event.plural());
        }
        text.push('\n');
    }
    text
}

/// An object with a field for each phase.
pub fn json(phases: &[PhaseStats]) -> Value {
    let fields = |phase: &PhaseStats| {
        let spent = [("millis", Value::from(millis(phase))), ("steps", phase.steps.into())];
        let events = phase.events().map(|(event, count)| (event.plural(), count.into()));
        spent.into_iter().chain(events).map(|(name, value)| (name.to_owned(), value)).collect::<Map<_, _>>()
    };
    phases.iter().map(|phase| (phase.phase.name(), fields(phase))).collect()
}
