//! Where one item ends and the next begins.

use rowan::{TextRange, TextSize};

use crate::lexer::{Token, is_line_break};
use crate::{Kind, foreign, tokens};

pub(crate) fn ranged(text: &str) -> impl Iterator<Item = Token<'_>> {
    tokens(text).scan(TextSize::default(), |at, (kind, text)| {
        let range = TextRange::at(*at, TextSize::of(text));
        *at = range.end();
        Some(Token { kind, text, range })
    })
}

/// The text of the first item, whose tokens are left in `buffer`. It ends at its `;`, or else at its
/// last token before the next item keyword that is no name.
pub(crate) fn first_item<'a>(text: &'a str, buffer: &mut Vec<Token<'a>>) -> &'a str {
    buffer.clear();
    let mut has_begun = false;
    for token in ranged(text) {
        if token.kind.starts_item() && has_begun {
            break;
        }
        has_begun |= !token.kind.is_trivia();
        buffer.push(token);
        if token.kind == Kind::Semicolon {
            break;
        }
    }
    buffer.truncate(own_length(buffer));
    &text[..buffer.last().map_or(0, |token| token.range.end().into())]
}

/// How many of `tokens` an item keeps. The comments after it are the next item's, unless one was meant as a division.
fn own_length(tokens: &[Token]) -> usize {
    let Some(last) = tokens.iter().rposition(|token| !token.kind.is_trivia()) else { return tokens.len() };
    let is_space = |token: &&Token| token.kind == Kind::Whitespace && !token.text.contains(is_line_break);
    let next = last + 1 + tokens[last + 1..].iter().take_while(is_space).count();
    if tokens.get(next).is_some_and(|comment| foreign::is_divisor(comment, &tokens[..=last])) {
        next + 1
    } else {
        last + 1
    }
}

/// A broken item, cut before each `var`, `minimize` and `maximize` that seems to start another.
/// In a sound item they are names.
pub(crate) fn at_contextual_keywords<'a>(text: &'a str, tokens: &[Token]) -> Vec<&'a str> {
    let solid: Vec<usize> = (0..tokens.len()).filter(|index| !tokens[*index].kind.is_trivia()).collect();
    let (mut parts, mut first) = (Vec::new(), 0);
    for (position, &index) in solid.iter().enumerate().skip(1) {
        if !tokens[index].as_keyword().starts_item() {
            continue;
        }
        let starts_line = tokens[solid[position - 1] + 1..index].iter().any(|token| token.text.contains(is_line_break));
        let next = solid.get(position + 1).map_or(Kind::End, |next| tokens[*next].as_keyword());
        if next == Kind::Name || starts_line && (next.starts_expr() || matches!(next, Kind::If | Kind::End)) {
            let end = first + own_length(&tokens[first..index]);
            parts.push(&text[tokens[first].range.cover(tokens[end - 1].range)]);
            first = end;
        }
    }
    parts.extend(tokens.get(first).map(|token| &text[token.range.start().into()..]));
    parts
}
