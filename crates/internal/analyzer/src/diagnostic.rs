//! Errors and warnings, each with a stable code.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use fo_core::Name;
use fo_parser::{ErrorKind, Fix, SyntaxError, TextRange};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    pub code: Code,
    pub message: String,
    pub range: TextRange,
    /// Other places that bear on it.
    pub labels: Vec<Label>,
    pub fix: Option<Fix>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    /// The diagnostic's own file, or one that [`File::source`](crate::File::source) finds.
    pub path: Arc<Path>,
    pub range: TextRange,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Severity {
    Error,
    Warning,
}

macro_rules! codes {
    ($($code:ident = $text:literal $severity:ident,)*) => {
        /// The kind of a diagnostic. `docs/diagnostics.md` explains each.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $($code,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$code,)*];

            pub fn as_str(self) -> &'static str {
                match self {
                    $(Code::$code => $text,)*
                }
            }

            pub fn severity(self) -> Severity {
                match self {
                    $(Code::$code => Severity::$severity,)*
                }
            }
        }
    };
}

codes! {
    Syntax = "syntax" Error,
    MissingSemicolon = "missing-semicolon" Error,
    ForeignOperator = "foreign-operator" Error,
    ImplicitProduct = "implicit-product" Error,
    NumberFormat = "number-format" Error,
    KeywordCase = "keyword-case" Error,
    FullStop = "full-stop" Error,
    Limit = "limit" Error,
    UnknownPredicate = "unknown-predicate" Error,
    UnknownSort = "unknown-sort" Error,
    UnboundVariable = "unbound-variable" Error,
    WrongArity = "wrong-arity" Error,
    FormulaAsTerm = "formula-as-term" Error,
    TermAsFormula = "term-as-formula" Error,
    Duplicate = "duplicate" Error,
    ClauseMismatch = "clause-mismatch" Error,
    BadIndex = "bad-index" Error,
    BadRecursion = "bad-recursion" Error,
    BrokenCall = "broken-call" Error,
    ZeroDivisor = "zero-divisor" Error,
    QueuesOff = "queues-off" Error,
    TwoSpreads = "two-spreads" Error,
    ImportFailed = "import-failed" Error,
    ImportCycle = "import-cycle" Error,
    ImportQueues = "import-queues" Error,
    ImportBroken = "import-broken" Error,
    SortClash = "sort-clash" Warning,
    TreeArithmetic = "tree-arithmetic" Warning,
    UnusedBinder = "unused-binder" Warning,
    ShadowedBinder = "shadowed-binder" Warning,
    SymbolArity = "symbol-arity" Warning,
    DuplicateQuery = "duplicate-query" Warning,
    LikeKeyword = "like-keyword" Warning,
    NeedsStd = "needs-std" Warning,
    BadExponent = "bad-exponent" Error,
    BadWildcard = "bad-wildcard" Error,
    EmptySort = "empty-sort" Warning,
    NoBaseCase = "no-base-case" Warning,
    SpreadSort = "spread-sort" Warning,
    TreeFunction = "tree-function" Warning,
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Severity::Error { "error" } else { "warning" })
    }
}

impl Diagnostic {
    pub fn severity(&self) -> Severity {
        self.code.severity()
    }
}

/// A diagnostic with ranges counted from its item's start, so that it survives edits elsewhere.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Finding {
    pub code: Code,
    pub message: String,
    pub range: TextRange,
    pub labels: Vec<(Place, String)>,
    pub fix: Option<Fix>,
    /// An item that mends it, to be added at the top of the file.
    pub line: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    /// In the same item.
    Here(TextRange),
    /// Wherever this constant, definition or `var` is declared.
    Global(Name),
    /// Counted from the start of a file.
    In(Arc<Path>, TextRange),
}

impl Finding {
    pub fn new(code: Code, range: TextRange, message: impl Into<String>) -> Finding {
        Finding { code, message: message.into(), range, labels: Vec::new(), fix: None, line: None }
    }

    pub fn label(mut self, place: Place, message: impl Into<String>) -> Finding {
        self.labels.push((place, message.into()));
        self
    }

    pub fn fix(self, fix: Option<Fix>) -> Finding {
        Finding { fix, ..self }
    }

    pub fn add_line(self, line: impl Into<String>) -> Finding {
        Finding { line: Some(line.into()), ..self }
    }

    pub fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
    }
}

impl From<&SyntaxError> for Finding {
    fn from(error: &SyntaxError) -> Finding {
        let code = match error.kind {
            ErrorKind::Unexpected => Code::Syntax,
            ErrorKind::MissingSemicolon => Code::MissingSemicolon,
            ErrorKind::ForeignOperator => Code::ForeignOperator,
            ErrorKind::ImplicitProduct => Code::ImplicitProduct,
            ErrorKind::NumberFormat => Code::NumberFormat,
            ErrorKind::KeywordCase => Code::KeywordCase,
            ErrorKind::FullStop => Code::FullStop,
            ErrorKind::Limit => Code::Limit,
        };
        Finding::new(code, error.range, &error.message).fix(error.fix.clone())
    }
}

/// `2 arguments`, `1 argument`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
