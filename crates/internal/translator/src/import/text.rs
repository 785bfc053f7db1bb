//! `.fo` text that knows how tightly it binds, so that it gets only the parentheses that it needs.

use std::fmt;

/// Binding strength, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Level {
    /// A quantifier, a `let` or an `if`.
    Open,
    Iff,
    Implies,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Tight,
}

#[derive(Clone)]
pub(super) struct Text {
    text: String,
    level: Level,
}

impl Text {
    pub fn new(level: Level, text: impl Into<String>) -> Text {
        Text { text: text.into(), level }
    }

    pub fn tight(text: impl Into<String>) -> Text {
        Text::new(Level::Tight, text)
    }

    /// The text, for a place that takes this level or a tighter one.
    pub fn at(self, level: Level) -> String {
        if self.level < level { format!("({})", self.text) } else { self.text }
    }

    /// `parts` with `operator` between them, each at the level `inner`. One part stays as it is.
    pub fn chain(level: Level, operator: &str, inner: Level, mut parts: Vec<Text>) -> Text {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        Text::new(level, parts.into_iter().map(|part| part.at(inner)).collect::<Vec<_>>().join(operator))
    }

    pub fn all(parts: Vec<Text>) -> Text {
        if parts.is_empty() { Text::tight("true") } else { Text::chain(Level::And, " & ", Level::And, parts) }
    }

    pub fn compare(operator: &str, sides: Vec<Text>) -> Text {
        Text::chain(Level::Comparison, operator, Level::Sum, sides)
    }

    pub fn applied(name: &str, arguments: Vec<Text>) -> Text {
        Text::tight(format!("{name}({})", Text::chain(Level::Open, ", ", Level::Open, arguments)))
    }

    pub fn conditional(condition: Text, yes: Text, no: Text) -> Text {
        Text::new(Level::Open, format!("if {condition} then {yes} else {no}"))
    }

    /// A sum. An operand that starts with a minus sign is subtracted.
    pub fn sum(operands: Vec<Text>) -> Text {
        let mut operands = operands.into_iter().map(|operand| operand.at(Level::Product));
        let mut text = operands.next().unwrap_or_default();
        for operand in operands {
            // The sign of `-a mod b` belongs to `a` alone.
            let subtracted =
                operand.strip_prefix('-').filter(|rest| !rest.contains(" mod ") && !rest.contains(" div "));
            text += &subtracted.map_or_else(|| format!(" + {operand}"), |rest| format!(" - {rest}"));
        }
        Text::new(Level::Sum, text)
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
