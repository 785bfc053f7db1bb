//! What lies at an offset. Offsets here count from the start of the item.

use fo_analyzer::{Diagnostic, File, Item, Origin};
use fo_core::Name;
use fo_parser::ast::Expr;
use fo_parser::{Kind, SyntaxToken, TextRange, TextSize, tokens};
use rustc_hash::FxHashMap;

/// The item at an offset in the file, and that offset within it.
pub(crate) fn item_at(file: &File, offset: TextSize) -> Option<(&Item, TextSize)> {
    let item = file.item_at(offset)?;
    Some((item, offset - item.start()))
}

/// The items that meet `range`.
pub(crate) fn items_in(file: &File, range: TextRange) -> &[Item] {
    let items = &file.items()[file.items().partition_point(|item| item.range().end() < range.start())..];
    &items[..items.partition_point(|item| item.start() <= range.end())]
}

/// The diagnostics that start within `item`.
pub(crate) fn diagnostics_of<'a>(file: &'a File, item: &Item) -> &'a [Diagnostic] {
    let rest = &file.diagnostics()[file.diagnostics().partition_point(|it| it.range.start() < item.start())..];
    &rest[..rest.partition_point(|it| it.range.start() < item.range().end())]
}

/// The token at `offset`. Between two, it is the one that says more, or else the right one.
pub(crate) fn token_at(item: &Item, offset: TextSize) -> Option<SyntaxToken> {
    let node = item.syntax().node();
    let interest = |token: &SyntaxToken| match token.kind() {
        Kind::Whitespace => 0,
        Kind::Comment | Kind::DocComment | Kind::Semicolon | Kind::Comma => 1,
        Kind::OpenParen | Kind::CloseParen | Kind::OpenBracket | Kind::CloseBracket => 2,
        _ => 3,
    };
    node.token_at_offset(offset.min(node.text_range().end())).max_by_key(interest)
}

/// The token of the name at `range`.
pub(crate) fn name_at(item: &Item, range: TextRange) -> Option<SyntaxToken> {
    item.syntax().node().covering_element(range).into_token()
}

/// The expressions around a token, innermost first.
pub(crate) fn exprs_around(token: &SyntaxToken) -> impl Iterator<Item = Expr> + use<> {
    token.parent_ancestors().filter_map(Expr::cast)
}

/// The variables that can be named throughout `range`, by their index.
pub(crate) fn visible(item: &Item, range: TextRange) -> FxHashMap<&Name, usize> {
    let variables = item.semantics().variables().iter().enumerate().filter(|(_, it)| it.scope.contains_range(range));
    let (free, bound): (Vec<_>, Vec<_>) = variables.partition(|(_, variable)| variable.origin == Origin::Free);
    free.into_iter().chain(bound).map(|(index, variable)| (&variable.name, index)).collect()
}

/// The item from its keyword to its `;`.
pub(crate) fn source(item: &Item) -> &str {
    &item.syntax().text()[item.range() - item.start()]
}

/// Tokens with their ranges, where `text` starts at `start`.
pub(crate) fn ranged_tokens(text: &str, mut start: TextSize) -> impl Iterator<Item = (Kind, TextRange)> {
    tokens(text).map(move |(kind, text)| {
        start += TextSize::of(text);
        (kind, TextRange::new(start - TextSize::of(text), start))
    })
}
