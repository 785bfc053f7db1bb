//! Python's operators and expressions.

use rowan::{TextRange, TextSize};

use super::{Window, error, respell};
use crate::{Edit, Fix, Kind, SyntaxError};

/// The most numbers that a `range` with a step is written out as.
const MOST_LISTED: usize = 100;

pub(super) fn operator(window: &Window) -> Option<SyntaxError> {
    let at = window.at;
    let follows_operand = window.before(at).kind.ends_operand();
    match window.get(at).text {
        "*" if window.is_pair(at.wrapping_sub(1), "**") => Some(respell(window, at - 1, at, "^")),
        _ if !follows_operand => None,
        "%" => {
            let mut error = respell(window, at, at, "mod");
            error.message += ", which is the same for a positive divisor";
            error.fix.take_if(|_| window.rest_of_line(at).trim_start_matches([' ', '(']).starts_with('-'));
            Some(error)
        }
        "not" if window.get(at + 1).kind == Kind::In => negated_membership(window, "not ", ""),
        "∉" => negated_membership(window, "¬", "∈"),
        "if" => conditional(window),
        "for" => generator(window),
        _ => None,
    }
}

/// Whether no expression reaches over the token at `position`.
fn is_boundary(window: &Window, position: usize) -> bool {
    use Kind::*;
    let kind = window.get(position).as_keyword();
    let ends_let = kind == In && window.starts_line(position + 1);
    kind.starts_item()
        || ends_let
        || matches!(kind, Comma | Colon | Assign | Dot | Semicolon | Entails | Where | Then | Else | If)
}

fn ends_term(kind: Kind) -> bool {
    kind.is_relation() || kind.is_connective() || kind == Kind::In
}

/// Where the expression starts that ends before `end` and has no token that `stops`.
fn start_of(window: &Window, end: usize, stops: impl Fn(Kind) -> bool) -> Option<usize> {
    window.backward(end).take_while(|it| !is_boundary(window, *it) && !stops(window.get(*it).as_keyword())).last()
}

/// `x not in s`, whose negation goes in front.
fn negated_membership(window: &Window, negation: &str, left_in_place: &str) -> Option<SyntaxError> {
    let (at, first) = (window.at, start_of(window, window.at, ends_term)?);
    let word = window.get(at).range;
    let removed = if left_in_place.is_empty() { word.cover_offset(window.get(at + 1).range.start()) } else { word };
    let edits = vec![Edit::insert(window.get(first).range.start(), negation), Edit::replace(removed, left_in_place)];
    let fix = Fix { title: format!("Put `{}` in front", negation.trim()), edits };
    Some(error(word, "a negation stands in front of its formula: write `not x in s`", Some(fix)))
}

/// `a if c else b`
fn conditional(window: &Window) -> Option<SyntaxError> {
    let (at, kind) = (window.at, |position: usize| window.get(position).as_keyword());
    let otherwise = window.forward(at + 1).find(|it| is_boundary(window, *it)).filter(|it| kind(*it) == Kind::Else)?;
    // The last branch may be such a conditional again.
    let (mut branch, mut in_condition) = (Vec::new(), false);
    for position in window.forward(otherwise + 1) {
        match kind(position) {
            Kind::If if !in_condition => in_condition = true,
            Kind::Else if in_condition => in_condition = false,
            _ if is_boundary(window, position) || window.get(position).text == "for" => break,
            _ if !in_condition => branch.push(position),
            _ => {}
        }
    }
    let term: Vec<usize> = branch.iter().copied().take_while(|it| !ends_term(kind(*it))).collect();
    let term_start = start_of(window, at, ends_term)?;
    // In `y == 1 if c else 2` the branches are the terms, since `2` is no formula.
    let relation = window.before(term_start).kind;
    let is_term = branch.get(term.len()).is_none_or(|next| kind(*next).is_connective())
        && match kind(*branch.first()?) {
            Kind::Number | Kind::Minus => relation.is_relation(),
            Kind::Name | Kind::OpenParen => {
                relation == Kind::Eq && !matches!(window.get(otherwise + 1).text, "True" | "False")
            }
            _ => false,
        };
    let (first, last) =
        if is_term { (term_start, *term.last()?) } else { (start_of(window, at, |_| false)?, *branch.last()?) };
    let (yes, condition) = (window.text(first, at - 1), window.text(at + 1, otherwise - 1));
    let text = format!("if {condition} then {yes} else {}", window.text(otherwise + 1, last));
    let edit = Edit::replace(window.range(first, last), if is_term { format!("({text})") } else { text });
    let fix = Some(Fix::new("Write it as `if c then a else b`", edit)).filter(|_| otherwise > at + 1);
    Some(error(window.get(at).range, "the condition comes first: write `if c then a else b`", fix))
}

/// `all(p(x) for x in s if c)`
fn generator(window: &Window) -> Option<SyntaxError> {
    let at = window.at;
    let opener = window.backward(at).last()?.checked_sub(1)?;
    let (quantifier, guards) = match window.before(opener).text {
        "all" => ("forall", "->"),
        "any" => ("exists", "&"),
        _ => return None,
    };
    let closer = window.closer(opener)?;
    let filter = window.forward(at).find(|it| window.get(*it).text == "if");
    let is_simple = window.get(at + 2).kind == Kind::In
        && filter.is_none_or(|filter| at + 3 < filter && filter + 1 < closer)
        && window.forward(at + 1).all(|it| window.get(it).text != "for");
    let fix = (is_simple && at + 3 < closer).then(|| {
        let (variable, domain) = (window.get(at + 1).text, window.text(at + 3, filter.unwrap_or(closer) - 1));
        let body = window.text(opener + 1, at - 1);
        let body =
            filter.map_or(body.to_owned(), |it| format!("({}) {guards} ({body})", window.text(it + 1, closer - 1)));
        let text = format!("({quantifier} {variable}: {domain}. {body})");
        Fix::new(format!("Write it with `{quantifier}`"), Edit::replace(window.range(opener - 1, closer), text))
    });
    Some(error(window.get(at).range, format!("there are no generators: write `{quantifier} x: 1..9. p(x)`"), fix))
}

/// `range(1, 10)`, `[1, 2, 3]` or `(1, 2, 3)` as a sort. It is all that the parser has read since `start`.
pub(crate) fn collection(window: &Window, start: TextSize) -> Option<SyntaxError> {
    let first = window.position(start);
    let is_range = window.get(first).text == "range";
    let opener = first + usize::from(is_range);
    let closer = window.closer(opener).filter(|closer| closer + 1 == window.at)?;
    let (range, parts) = (window.range(first, closer), window.arguments(opener, closer));
    let write = |text: String| Fix::write(range, &text);
    if is_range {
        let message = "a range includes both its ends: for `range(1, 10)` write `1..9`";
        return Some(error(range, message, range_text(&parts).map(write)));
    }
    let is_python = window.tokens.iter().any(|token| matches!(token.text, "and" | "or" | "not" | "=="));
    if let [low, high] = parts[..]
        && !is_python
        && [low, high].iter().all(|bound| bound.contains(|c: char| c.is_ascii_digit()))
    {
        return Some(error(range, "write a set as `{0, 1}`, and an interval as `0 <= x <= 1`", None));
    }
    let inside = TextRange::new(window.get(opener).range.end(), window.get(closer).range.start());
    Some(error(range, "a set stands between braces", Some(write(format!("{{{}}}", &window.source[inside])))))
}

fn range_text(arguments: &[&str]) -> Option<String> {
    let number = |text: &str| text.parse::<i32>().ok().map(i64::from);
    let before = |end: &str| match (number(end), end.strip_suffix('1').and_then(|it| it.trim_end().strip_suffix('+'))) {
        (Some(end), _) => (end - 1).to_string(),
        (_, Some(last)) => last.trim_end().to_owned(),
        _ => format!("{end} - 1"),
    };
    Some(match *arguments {
        [end] => format!("0..{}", before(end)),
        [start, end] | [start, end, "1"] => format!("{start}..{}", before(end)),
        [start, end, step] => {
            let (end, step) = (number(end)?, number(step)?);
            let values = std::iter::successors(number(start), |value| Some(value + step));
            let values = values.take_while(|value| (end - value).signum() == step.signum()).take(MOST_LISTED + 1);
            let values: Vec<String> = values.map(|value| value.to_string()).collect();
            (1..=MOST_LISTED).contains(&values.len()).then(|| format!("{{{}}}", values.join(", ")))?
        }
        _ => return None,
    })
}
