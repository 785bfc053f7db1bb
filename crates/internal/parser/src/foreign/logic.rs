//! The notation of textbooks and of other solvers.

use super::{Window, error, respell};
use crate::{Edit, ErrorKind, Fix, Kind, SyntaxError};

/// `X > Y, Y > X`, or `p, q |- r`. The parser is at the first comma.
pub(crate) fn comma(window: &Window) -> SyntaxError {
    if let Some(bar) = window.forward(window.at).find(|it| window.is_pair(*it, "|-")) {
        return turnstile(window, bar);
    }
    let (mut edits, mut in_binders) = (Vec::new(), false);
    for token in window.forward(window.at).map(|it| window.get(it)) {
        in_binders = token.kind.is_quantifier() || in_binders && token.kind != Kind::Dot;
        if token.kind == Kind::Comma && !in_binders {
            edits.push(Edit::replace(token.range, " &"));
        }
    }
    let fix = Fix { title: "Write `&`".into(), edits };
    error(window.get(window.at).range, "a comma does not join formulas: write `&`", Some(fix))
}

fn turnstile(window: &Window, bar: usize) -> SyntaxError {
    let range = window.range(bar, bar + 1);
    error(range, "`|-` reads as `|` and a minus sign: write `|=` or `⊢`", Some(Fix::write(range, "|=")))
}

/// `|x|` or `|- p`. The parser is at a `|` where an operand belongs.
pub(crate) fn bar(window: &Window) -> Option<SyntaxError> {
    let (at, open) = (window.at, window.get(window.at).range);
    match window.forward(at + 1).map(|it| window.get(it)).find(|token| token.text == "|") {
        Some(close) if window.get(at + 1).range.start() == open.end() => {
            let edits = vec![Edit::replace(open, "abs("), Edit::replace(close.range, ")")];
            let message = "bars are not read as an absolute value: write `abs(…)`, with `use std;`";
            Some(error(open.cover(close.range), message, Some(Fix { title: "Write `abs(…)`".into(), edits })))
        }
        _ => window.is_pair(at, "|-").then(|| turnstile(window, at)),
    }
}

/// `subject to`, `forall x in s`, `IF p` or `import lib`.
pub(super) fn word(window: &Window) -> Option<SyntaxError> {
    let (at, token, previous) = (window.at, window.get(window.at), window.before(window.at));
    let is_optimum = matches!(window.get(0).as_keyword(), Kind::Minimize | Kind::Maximize);
    let binds = || {
        let mut before = window.backward(at).map(|it| window.get(it).kind);
        before.find(|kind| kind.is_quantifier() || *kind == Kind::Dot).is_some_and(Kind::is_quantifier)
    };
    Some(match (token.text, window.get(at + 1).text) {
        ("subject", "to") | ("such", "that") if is_optimum => respell(window, at, at + 1, "where"),
        ("s", ".") if is_optimum && window.text(at, at + 3) == "s.t." => respell(window, at, at + 3, "where"),
        ("in" | "∈", _) if previous.kind == Kind::Name && (window.get(0).text == "var" || binds()) => {
            let fix = Fix::write(token.range.cover_offset(previous.range.end()), ":");
            error(token.range, "a variable gets its sort after `:`, as in `x: 1..9`", Some(fix))
        }
        (":", _) if binds() => respell(window, at, at, "."),
        _ if matches!(previous.text, "IF" | "If") => {
            SyntaxError { kind: ErrorKind::KeywordCase, ..respell(window, at - 1, at - 1, "if") }
        }
        _ if previous.kind == Kind::Import => unquoted_path(window)?,
        _ => return None,
    })
}

fn unquoted_path(window: &Window) -> Option<SyntaxError> {
    let on_line = |it: &usize| !window.starts_line(*it) && window.get(*it).kind != Kind::Semicolon;
    let last = window.forward(window.at).take_while(on_line).last()?;
    let path = window.text(window.at, last).trim_matches(['\'', '“', '”']);
    if path.is_empty() || path.contains([' ', '"']) {
        return None;
    }
    let range = window.range(window.at, last);
    let fix = Fix::write(range, &format!("\"{}.fo\"", path.trim_end_matches(".fo")));
    Some(SyntaxError {
        kind: ErrorKind::Unexpected,
        ..error(range, "a path stands between straight double quotes", Some(fix))
    })
}
