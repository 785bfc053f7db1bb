//! Numbers as other languages and countries write them.

use rowan::TextRange;

use super::Window;
use crate::lexer::Token;
use crate::parser::shorten;
use crate::{Edit, ErrorKind, Fix, Kind, SyntaxError};

fn number_format(range: TextRange, cause: &str, right: &str) -> SyntaxError {
    let message = format!("{cause}: write `{}`", shorten(right));
    SyntaxError { kind: ErrorKind::NumberFormat, message, range, fix: Some(Fix::write(range, right)) }
}

/// `2x`, `1_000` or `0xff`: two operands with nothing between them.
pub(crate) fn juxtaposed(left: Token, right: Token) -> SyntaxError {
    let range = left.range.cover(right.range);
    let digits = right.text.replace('_', "");
    let radix = match (left.text, digits.split_at_checked(1)) {
        ("0", Some(("x" | "X", digits))) => u128::from_str_radix(digits, 16).ok(),
        ("0", Some(("o" | "O", digits))) => u128::from_str_radix(digits, 8).ok(),
        ("0", Some(("b" | "B", digits))) => u128::from_str_radix(digits, 2).ok(),
        _ => None,
    };
    if let Some(value) = radix {
        return number_format(range, "numbers are decimal", &value.to_string());
    } else if right.text.starts_with('_') && digits.starts_with(|c: char| c.is_ascii_digit()) {
        return number_format(range, "digits are not grouped", &format!("{}{digits}", left.text));
    }
    let message = format!("a product needs `*` between `{}` and `{}`", shorten(left.text), shorten(right.text));
    let fix = Fix::new("Insert `*`", Edit::insert(right.range.start(), "*"));
    SyntaxError { kind: ErrorKind::ImplicitProduct, message, range, fix: Some(fix) }
}

/// `3.` in the middle of a formula.
pub(crate) fn bare_point(number: Token, point: Token) -> SyntaxError {
    number_format(number.range.cover(point.range), "a number ends with a digit", number.text)
}

/// `1,5`, `1,000` or `.5`. The parser is at the comma or the point, and digits follow it at once.
pub(crate) fn misplaced_separator(window: &Window) -> SyntaxError {
    let (at, fraction) = (window.at, window.get(window.at + 1).text);
    if window.get(at).kind == Kind::Dot {
        return number_format(window.range(at, at + 1), "a number starts with a digit", &format!("0.{fraction}"));
    }
    let is_group = |comma: &usize| {
        let digits = window.get(comma + 1);
        digits.kind == Kind::Number
            && digits.text.split('.').next().is_some_and(|whole| whole.len() == 3)
            && window.is_pair(*comma, &format!(",{}", digits.text))
    };
    let whole = window.before(at).text;
    let groups = if whole.starts_with('0') { 0 } else { (at..).step_by(2).take_while(is_group).count() };
    let last = at + 2 * groups.max(1) - 1;
    let (range, ungrouped) = (window.range(at - 1, last), window.text(at - 1, last).replace(',', ""));
    let decimal = format!("{whole}.{fraction}");
    match groups {
        0 => number_format(range, "a decimal comma is not read", &decimal),
        1 if !fraction.contains('.') => {
            let message = format!("this comma can be read in two ways: write `{ungrouped}` or `{decimal}`");
            SyntaxError { kind: ErrorKind::NumberFormat, message, range, fix: None }
        }
        _ => number_format(range, "digits are not grouped", &ungrouped),
    }
}
