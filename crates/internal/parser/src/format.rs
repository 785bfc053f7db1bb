//! The formatter. It changes only the space between tokens.
//!
//! The author's line breaks stay, and so does the gap before a trailing comment. An item written on
//! one line that is too long is broken at its loosest connectives. Broken items are left alone.

use rowan::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use crate::ast::Expr;
use crate::lexer::is_line_break;
use crate::{Edit, ItemSyntax, Kind, Parse, SyntaxToken, line_ending, tokens};

const WIDTH: usize = 100;
const INDENT: usize = 4;
/// Deeper lines are indented no further, so that the output stays in proportion to the input.
const MOST_LEVELS: usize = 16;

/// `text`, formatted.
pub fn format(text: &str) -> String {
    Edit::apply(text, &format_edits(&Parse::new(text)))
}

/// The edits that format a file, in order.
pub fn format_edits(parse: &Parse) -> Vec<Edit> {
    let (text, items) = (parse.text(), parse.items());
    let ending = line_ending(text);
    let mut edits = Vec::new();
    for (index, item) in items.iter().enumerate().filter(|(_, item)| item.errors().is_empty()) {
        let start = parse.start(index);
        let mut change = |range: TextRange, space: String| {
            if text[range + start] != space {
                edits.push(Edit::replace(range + start, space));
            }
        };
        let gaps = gaps(item, index == 0);
        gaps.iter().for_each(|gap| change(gap.range, gap.text(ending)));
        if index + 1 == items.len() {
            let end = gaps.last().map_or(TextSize::default(), |gap| gap.token.text_range().end());
            let empty = index == 0 && gaps.is_empty();
            change(TextRange::new(end, TextSize::of(item.text())), if empty { "" } else { ending }.into());
        }
    }
    edits
}

/// The space in front of a token or comment, as it should be.
struct Gap {
    range: TextRange,
    token: SyntaxToken,
    breaks: usize,
    spaces: usize,
}

impl Gap {
    fn text(&self, ending: &str) -> String {
        ending.repeat(self.breaks) + &" ".repeat(self.spaces)
    }
}

fn gaps(item: &ItemSyntax, first: bool) -> Vec<Gap> {
    let body = item.ast().range();
    let mut gaps: Vec<Gap> = Vec::new();
    for token in item.node().descendants_with_tokens().filter_map(|element| element.into_token()) {
        if token.kind() == Kind::Whitespace {
            continue;
        }
        let previous = gaps.last().map(|gap| &gap.token);
        let range =
            TextRange::new(previous.map_or(0.into(), |token| token.text_range().end()), token.text_range().start());
        let written = &item.text()[range];
        let breaks = (written.matches(is_line_break).count() - written.matches("\r\n").count()).min(2);
        let (breaks, spaces) = match previous {
            None if first => (0, 0),
            _ if breaks > 0 => (breaks, 0),
            _ if token.text().starts_with("//") => (0, written.chars().count().max(1)),
            None if !token.kind().is_comment() => (1, 0),
            None => (0, 1),
            Some(previous) => (0, usize::from(spaced(previous, &token))),
        };
        gaps.push(Gap { range, token, breaks, spaces });
    }
    let keyword = gaps.partition_point(|gap| gap.token.text_range().start() < body.start());
    let own = &mut gaps[keyword..];
    if !item.text()[body].contains(is_line_break) {
        break_long_line(item, own);
    }
    indent(own);
    gaps
}

fn parent_is(token: &SyntaxToken, kind: Kind) -> bool {
    token.parent().is_some_and(|parent| parent.kind() == kind)
}

/// The kind of token that this one is spaced and indented like.
fn layout(token: &SyntaxToken) -> Kind {
    match token.kind() {
        Kind::OpenBrace => Kind::OpenParen,
        Kind::CloseBrace => Kind::CloseParen,
        Kind::Caret => Kind::Star,
        Kind::Entails => Kind::Iff,
        Kind::DotDot if !parent_is(token, Kind::SpreadExpr) => Kind::Star,
        kind => kind,
    }
}

/// Whether a space stands between two tokens on one line.
fn spaced(left: &SyntaxToken, right: &SyntaxToken) -> bool {
    use Kind::*;
    let wanted = match (layout(left), layout(right)) {
        (_, Comma | Semicolon | Colon | Dot | CloseParen | CloseBracket) | (OpenParen | OpenBracket, _) => false,
        (Comment, _) | (_, Comment) => true,
        (Name | CloseBracket, OpenParen | OpenBracket) | (DotDot | Star | Slash, _) | (_, Star | Slash) => false,
        (Minus, _) => !parent_is(left, NegateExpr),
        (Not | Forall | Exists | ExactlyOne | AtMostOne, _) => left.text().starts_with(char::is_alphabetic),
        _ => true,
    };
    wanted || tokens(&[left.text(), right.text()].concat()).next().is_some_and(|(_, text)| text != left.text())
}

fn break_long_line(item: &ItemSyntax, gaps: &mut [Gap]) {
    let mut columns = vec![0];
    for (position, gap) in gaps.iter().enumerate() {
        columns.push(columns[position] + if position == 0 { 0 } else { gap.spaces } + gap.token.text().chars().count());
    }
    let Some(body) = item.ast().body().filter(|_| columns[gaps.len()] > WIDTH) else { return };
    let position = |offset: TextSize| gaps.partition_point(|gap| gap.token.text_range().start() < offset);
    let width = |range: TextRange| columns[position(range.end())] - columns[position(range.start())];
    let constraints = item.ast().tokens().find(|token| token.kind() == Kind::Where);
    let mut breaks = FxHashSet::from_iter([constraints.map_or(body.range(), |word| word.text_range()).start()]);
    let mut pending: Vec<(Expr, usize)> = vec![(body, INDENT)];
    while let Some((expr, margin)) = pending.pop() {
        if margin + width(expr.range()) <= WIDTH {
            continue;
        }
        let children = expr.children();
        match expr.kind() {
            Kind::IffExpr | Kind::ImpliesExpr | Kind::OrExpr | Kind::AndExpr => {
                breaks.extend(expr.tokens().map(|operator| operator.text_range().start()));
            }
            Kind::QuantifiedExpr | Kind::LetExpr => breaks.extend(children.last().map(|body| body.range().start())),
            Kind::ParenExpr | Kind::NotExpr => {}
            Kind::IfExpr => {
                breaks.extend(expr.tokens().skip(1).map(|word| word.text_range().start()));
            }
            Kind::SequentExpr => {
                breaks.extend(children.iter().rev().skip(1).map(|premise| premise.range().start()));
                breaks.extend(expr.tokens().last().map(|turnstile| turnstile.text_range().start()));
            }
            _ => continue,
        }
        let margin = margin + if expr.kind() == Kind::ParenExpr { INDENT } else { 0 };
        pending.extend(children.into_iter().map(|child| (child, margin)));
    }
    gaps.iter_mut().filter(|gap| breaks.contains(&gap.token.text_range().start())).for_each(|gap| gap.breaks = 1);
}

/// Indents each line one level more than the line that opened its innermost bracket. A leading
/// connective hangs to the left, so that the operands line up.
fn indent(gaps: &mut [Gap]) {
    let (mut open, mut level) = (Vec::new(), 0);
    for gap in gaps.iter_mut().skip(1) {
        let kind = layout(&gap.token);
        let closed = matches!(kind, Kind::CloseParen | Kind::CloseBracket).then(|| open.pop()).flatten();
        if gap.breaks > 0 {
            level = closed.unwrap_or(open.last().map_or(1, |level| MOST_LEVELS.min(level + 1)));
            let hangs = kind.is_connective() && kind != Kind::Not;
            gap.spaces = (level * INDENT).saturating_sub(if hangs { gap.token.text().chars().count() + 1 } else { 0 });
        }
        if matches!(kind, Kind::OpenParen | Kind::OpenBracket) {
            open.push(level);
        }
    }
}
