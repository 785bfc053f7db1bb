//! Syntax errors, and the edits that mend them.

use rowan::{TextRange, TextSize};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub kind: ErrorKind,
    pub message: String,
    pub range: TextRange,
    pub fix: Option<Fix>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    Unexpected,
    MissingSemicolon,
    /// An operator of another language, such as `==`.
    ForeignOperator,
    /// `2x`
    ImplicitProduct,
    /// `1e3`, `1,5` or `.5`
    NumberFormat,
    /// `FORALL`
    KeywordCase,
    /// A full stop in place of `;`.
    FullStop,
    Limit,
}

/// Edits that mend a fault, with a title for the user.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    pub range: TextRange,
    pub text: String,
}

impl Fix {
    pub fn new(title: impl Into<String>, edit: Edit) -> Fix {
        Fix { title: title.into(), edits: vec![edit] }
    }

    /// Replaces the text at `range`, and says so.
    pub fn write(range: TextRange, text: &str) -> Fix {
        Fix::new(format!("Write `{text}`"), Edit::replace(range, text))
    }
}

impl Edit {
    pub fn replace(range: TextRange, text: impl Into<String>) -> Edit {
        Edit { range, text: text.into() }
    }

    pub fn insert(at: TextSize, text: impl Into<String>) -> Edit {
        Edit::replace(TextRange::empty(at), text)
    }

    /// The same edit in a text that has `by` more bytes in front.
    pub fn shifted(self, by: TextSize) -> Edit {
        Edit { range: self.range + by, text: self.text }
    }

    /// `text` after `edits`, which must not overlap.
    pub fn apply(text: &str, edits: &[Edit]) -> String {
        let mut sorted: Vec<&Edit> = edits.iter().collect();
        sorted.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
        let (mut result, mut done) = (String::with_capacity(text.len()), 0);
        for edit in sorted {
            result.push_str(&text[done..edit.range.start().into()]);
            result.push_str(&edit.text);
            done = edit.range.end().into();
        }
        result + &text[done..]
    }
}
