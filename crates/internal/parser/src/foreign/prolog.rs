//! Prolog's operators within an item. The analysis converts whole clauses, since they span items.

use super::{Window, error, respell};
use crate::{Kind, SyntaxError};

pub(super) fn operator(window: &Window) -> Option<SyntaxError> {
    let (at, previous) = (window.at, window.at.wrapping_sub(1));
    Some(match window.get(at).text {
        ":=" if window.is_pair(previous, "=:=") => respell(window, previous, at, "="),
        "\\=" if window.is_pair(previous, "=\\=") => respell(window, previous, at, "!="),
        "\\" if window.is_pair(at, "\\+") => respell(window, at, at + 1, "~"),
        "is" if at == 0 || !window.before(at).kind.ends_operand() => return None,
        "is" if window.get(at + 1).text == "not" => respell(window, at, at + 1, "!="),
        "is" => respell(window, at, at, "="),
        _ => return None,
    })
}

/// `p(X) :- q(X)` or `?- p(X)`, at the start of an item with no keyword.
pub(crate) fn clause(window: &Window) -> Option<SyntaxError> {
    if window.is_pair(0, "?-") {
        return Some(error(window.range(0, 1), "this is a Prolog goal: write `solve p(X) & q(X);`", None));
    }
    let mut head = window.forward(0).take_while(|it| window.get(*it).kind != Kind::Dot);
    let neck = head.find(|it| window.is_pair(*it, ":-"))?;
    let message = "this is a Prolog clause: finish it with `.` to have it converted, or write `def p(X) := q(X);`";
    Some(error(window.range(neck, neck + 1), message, None))
}
