//! Tells the keyword `if` from the name: `if (p) then a else b` from `if(p) = a`.

use rowan::TextSize;
use rustc_hash::FxHashSet;

use crate::Kind;
use crate::lexer::Token;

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
        match token.as_keyword() {
            kind if kind.is_opener() => depth += 1,
            kind if kind.is_closer() => {
                waiting.truncate(waiting.partition_point(|(_, around)| *around < depth));
                depth = depth.saturating_sub(1);
            }
            kind if kind.is_quantifier() => in_binders = true,
            Kind::Dot => in_binders = false,
            _ if in_binders => {}
            Kind::If => {
                let Some(next) = tokens.get(position + 1).filter(|next| starts_condition(next)) else { continue };
                waiting.push((start, depth));
                if !matches!(next.kind, Kind::OpenParen | Kind::OpenBracket | Kind::Minus) {
                    keywords.insert(start);
                }
            }
            Kind::Then if position > 0 && tokens[position - 1].kind.ends_operand() => {
                keywords.extend(waiting.pop_if(|(_, around)| *around == depth).map(|(start, _)| start));
            }
            _ => {}
        }
    }
    keywords
}

fn starts_condition(token: &Token) -> bool {
    let infix = matches!(token.as_keyword(), Kind::Xor | Kind::Div | Kind::Mod | Kind::Then | Kind::Else | Kind::Where);
    token.kind.starts_expr() && !infix
}
