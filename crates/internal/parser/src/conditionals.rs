//! Tells the keyword `if` from the name: `if (p) then a else b` from `if(p) = a`.

use rowan::TextSize;
use rustc_hash::FxHashSet;

use crate::lexer::Token;
use crate::{Kind, Word};

/// Where each `if` that is a keyword starts. It is one if a `then` answers it, or if what follows
/// could not follow a name.
pub(crate) fn keywords(tokens: &[Token]) -> FxHashSet<TextSize> {
    let mut keywords = FxHashSet::default();
    if !tokens.iter().any(|token| token.text == "if") {
        return keywords;
    }
    let tokens: Vec<&Token> = tokens.iter().filter(|token| !token.kind.is_trivia()).collect();
    // Each `if` that waits for its `then`, with the number of brackets around it.
    let mut waiting: Vec<(TextSize, usize)> = Vec::new();
    let (mut depth, mut in_binders) = (0, false);
    for (position, token) in tokens.iter().enumerate() {
        let start = token.range.start();
        match (token.kind, token.word()) {
            (Kind::OpenParen | Kind::OpenBracket, _) | (_, Some(Word::OpenBrace)) => depth += 1,
            (Kind::CloseParen | Kind::CloseBracket, _) | (_, Some(Word::CloseBrace)) => {
                waiting.truncate(waiting.partition_point(|(_, around)| *around < depth));
                depth = depth.saturating_sub(1);
            }
            (kind, _) if kind.is_quantifier() => in_binders = true,
            (Kind::Dot, _) => in_binders = false,
            _ if in_binders => {}
            (_, Some(Word::If)) => {
                let Some(next) = tokens.get(position + 1).filter(|next| starts_condition(next)) else { continue };
                waiting.push((start, depth));
                if !matches!(next.kind, Kind::OpenParen | Kind::OpenBracket | Kind::Minus) {
                    keywords.insert(start);
                }
            }
            (_, Some(Word::Then)) if position > 0 && ends_operand(tokens[position - 1]) => {
                keywords.extend(waiting.pop_if(|(_, around)| *around == depth).map(|(start, _)| start));
            }
            _ => {}
        }
    }
    keywords
}

fn starts_condition(token: &Token) -> bool {
    let infix = matches!(token.word(), Some(Word::Xor | Word::Div | Word::Mod | Word::Then | Word::Else | Word::Where));
    token.kind.starts_expr() && !infix
}

fn ends_operand(token: &Token) -> bool {
    use Kind::*;
    matches!(token.kind, Name | Number | True | False | CloseParen | CloseBracket)
        || token.word() == Some(Word::CloseBrace)
}
