//! `#` and `%`, which start no comment here, and `//`, which does.

use rowan::TextRange;

use super::{Window, error};
use crate::lexer::Token;
use crate::{Edit, Fix, Kind, SyntaxError, tokens};

/// The words that may stand between two operands, here or in Python.
const INFIX_WORDS: [&str; 8] = ["div", "mod", "xor", "if", "then", "else", "where", "return"];

/// Whether `rest`, the remainder of a line, reads as more of the formula that has `earlier` tokens, and not as prose.
fn continues_formula(rest: &str, earlier: &[Token]) -> bool {
    let code = rest.split(['#', ';']).next().unwrap_or_default();
    // `is` and `for` are English too, so they count only in the company that Python gives them.
    let is_python = |(at, word): &(usize, &str)| match *word {
        " is " => code[at + word.len()..].trim_start_matches("not ").starts_with(|c: char| c.is_ascii_digit()),
        _ => code[*at..].contains(" in "),
    };
    let end = code.match_indices(" is ").chain(code.match_indices(" for ")).filter(is_python).map(|(at, _)| at).min();
    let code = &code[..end.unwrap_or(code.len())];
    let words: Vec<(Kind, &str)> = tokens(code).filter(|(kind, _)| !kind.is_trivia()).take(50).collect();
    let is_operand =
        |(kind, text): (Kind, &str)| matches!(kind, Kind::Name | Kind::Number) && !INFIX_WORDS.contains(&text);
    let is_prose = words.windows(2).any(|pair| is_operand(pair[0]) && is_operand(pair[1]));
    !is_prose
        && match words.first() {
            Some((Kind::Number | Kind::OpenParen | Kind::Minus, _)) => true,
            Some((Kind::Name, name)) => {
                name.chars().count() == 1 || rest.trim_end().ends_with(';') || earlier.iter().any(|it| it.text == *name)
            }
            _ => false,
        }
}

/// The comments of other languages, all mended at once.
pub(super) fn foreign(window: &Window) -> Option<SyntaxError> {
    let (mut markers, mut in_comment) = (Vec::new(), false);
    for (position, token) in window.tokens.iter().enumerate() {
        in_comment &= !window.starts_line(position);
        let is_marker = match token.text {
            _ if in_comment => false,
            // `#=` and `#<` are constraints of Prolog.
            "#" => window.starts_line(position) || !window.rest_of_line(position).starts_with(['=', '<', '>', '\\']),
            "%" => !is_remainder(window, position),
            _ => false,
        };
        if is_marker {
            markers.push(token);
            in_comment = true;
        }
    }
    let first = markers.first()?;
    let edits = markers.iter().map(|marker| Edit::replace(marker.range, "//")).collect();
    let message = format!("`{}` starts no comment: write `//`", first.text);
    Some(error(first.range, message, Some(Fix { title: "Write `//`".into(), edits })))
}

fn is_remainder(window: &Window, position: usize) -> bool {
    !window.starts_line(position)
        && window.before(position).kind.ends_operand()
        && continues_formula(window.rest_of_line(position), &window.tokens[..position])
}

/// Whether a comment that follows the `earlier` tokens on their line is Python's `// 2`.
pub(crate) fn is_divisor(comment: &Token, earlier: &[Token]) -> bool {
    let Some(rest) = comment.text.strip_prefix("//").filter(|_| comment.kind == Kind::Comment) else { return false };
    // After a whole atom, a comment with a relation is more likely to give the answer.
    let gives_answer = || {
        let mut atom = earlier.iter().rev().take_while(|token| !token.kind.is_connective());
        let first = tokens(rest).map(|(kind, _)| kind).find(|kind| kind.is_relation() || kind.is_connective());
        !rest.contains([';', ':']) && first.is_some_and(Kind::is_relation) && atom.any(|token| token.kind.is_relation())
    };
    earlier.last().is_some_and(|token| token.kind.ends_operand()) && continues_formula(rest, earlier) && !gives_answer()
}

pub(super) fn floor_division<'a>(
    window: &Window,
    mut comments: impl Iterator<Item = &'a Token<'a>>,
) -> Option<SyntaxError> {
    let comment = comments.find(|comment| {
        let earlier = &window.tokens[..window.position(comment.range.start())];
        let trails = |last: usize| window.rest_of_line(last).trim_start() == comment.text;
        earlier.len().checked_sub(1).is_some_and(trails) && is_divisor(comment, earlier)
    })?;
    let range = TextRange::at(comment.range.start(), 2.into());
    let fix = Fix::new("Write `div`", Edit::replace(range, window.spaced(range, "div")));
    let is_negative = comment.text[2..].trim_start_matches([' ', '(']).starts_with('-');
    let message = "`//` starts a comment: write `div`, which is the same for a positive divisor";
    Some(error(range, message, Some(fix).filter(|_| !is_negative)))
}
