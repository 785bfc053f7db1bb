//! Prolog's terms, which are also its goals.

use fo_parser::TextRange;

/// The names of a list's cell and of its end.
pub(super) const CELL: &str = "[|]";
pub(super) const EMPTY: &str = "[]";

#[derive(Clone)]
pub(super) struct Term {
    pub kind: TermKind,
    pub name: String,
    pub arguments: Vec<Term>,
    /// Where its name stands.
    pub range: TextRange,
    pub height: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TermKind {
    Variable,
    Number,
    Symbol,
}

/// What cannot be converted, and why.
pub(super) struct Refusal {
    pub range: TextRange,
    pub why: String,
}

impl Term {
    pub fn new(kind: TermKind, name: &str, arguments: Vec<Term>, range: TextRange) -> Term {
        let height = arguments.iter().map(|argument| argument.height + 1).max().unwrap_or(0);
        Term { kind, name: name.to_owned(), arguments, range, height }
    }

    pub fn apply(name: &str, arguments: Vec<Term>, range: TextRange) -> Term {
        Term::new(TermKind::Symbol, name, arguments, range)
    }

    /// Its symbol and arguments. A variable or a number has the empty name.
    pub fn parts(&self) -> (&str, &[Term]) {
        (if self.kind == TermKind::Symbol { &self.name } else { "" }, &self.arguments)
    }

    pub fn indicator(&self) -> (String, usize) {
        (self.name.clone(), self.arguments.len())
    }

    /// Its name, if it is a variable other than `_`.
    pub fn as_variable(&self) -> Option<&str> {
        (self.kind == TermKind::Variable && self.name != "_").then_some(&self.name)
    }

    /// Its variables in order, with repeats, but for those in subterms that are `skipped`.
    pub fn variables_outside(&self, skipped: fn(&Term) -> bool) -> Vec<&str> {
        let (mut found, mut pending) = (Vec::new(), vec![self]);
        while let Some(term) = pending.pop() {
            if !skipped(term) {
                found.extend(term.as_variable());
                pending.extend(term.arguments.iter().rev());
            }
        }
        found
    }

    pub fn variables(&self) -> Vec<&str> {
        self.variables_outside(|_| false)
    }

    pub fn refuse<T>(&self, why: impl Into<String>) -> Result<T, Refusal> {
        Err(Refusal { range: self.range, why: why.into() })
    }
}
