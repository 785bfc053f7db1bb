//! Errors for the notation of other tools, each with the `.fo` spelling.
//!
//! They are looked for only where the parser has failed, so they never change how a sound item is read.
//! A fix must keep what the author meant. Where that is in doubt, the message says so and there is none.

mod comments;
mod functions;
mod logic;
mod numbers;
mod prolog;
mod python;
mod window;

use rowan::TextRange;

pub(crate) use self::comments::is_divisor;
pub(crate) use self::logic::{bar, comma};
pub(crate) use self::numbers::{bare_point, juxtaposed, misplaced_separator};
pub(crate) use self::prolog::clause;
pub(crate) use self::python::collection;
pub(crate) use self::window::Window;
use crate::{Edit, ErrorKind, Fix, SyntaxError};

fn error(range: TextRange, message: impl Into<String>, fix: Option<Fix>) -> SyntaxError {
    SyntaxError { kind: ErrorKind::ForeignOperator, message: message.into(), range, fix }
}

/// The error for the tokens at `first..=last`, which `.fo` spells as `right`.
fn respell(window: &Window, first: usize, last: usize, right: &str) -> SyntaxError {
    let range = window.range(first, last);
    let message = format!("`{}` is not read here: write `{right}`", &window.source[range]);
    let fix = Fix::new(format!("Write `{right}`"), Edit::replace(range, window.spaced(range, right)));
    error(range, message, Some(fix))
}

/// The habit that accounts for a token that does not fit.
pub(crate) fn unexpected(window: &Window) -> Option<SyntaxError> {
    prolog::operator(window).or_else(|| python::operator(window)).or_else(|| logic::word(window))
}

/// A habit that makes the parser misread a whole item, so that its `errors` and their fixes would mislead.
pub(crate) fn misreading(window: &Window, errors: &[SyntaxError]) -> Option<SyntaxError> {
    let function = functions::definition(window);
    let is_foreign = function.is_some() || errors.iter().any(|error| error.kind == ErrorKind::ForeignOperator);
    let comments = window.comments.iter().filter(|it| is_foreign || it.range.start() >= window.end());
    comments::foreign(window).or_else(|| comments::floor_division(window, comments)).or(function)
}
