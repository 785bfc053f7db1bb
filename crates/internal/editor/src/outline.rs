//! The structure of a file: symbols, folding and growing selections.

use fo_analyzer::{File, Item};
use fo_parser::{Kind, TextRange, TextSize};

use crate::cursor::{item_at, ranged_tokens, source, token_at};
use crate::markup::excerpt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub name: String,
    pub kind: SymbolKind,
    pub detail: String,
    /// The whole item.
    pub range: TextRange,
    /// Its name, or its keyword where it has none.
    pub focus: TextRange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Definition,
    /// Also a variable that `var` declares, which has that keyword as its detail.
    Constant,
    Query,
    /// A query without a name, listed by its first words.
    UnnamedQuery,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    pub range: TextRange,
    pub comment: bool,
}

pub fn symbols(file: &File) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    for item in file.items() {
        let (ast, range) = (item.syntax().ast(), item.range());
        let kind = match item.syntax().kind() {
            Kind::DefItem => SymbolKind::Definition,
            Kind::ConstItem | Kind::VarItem => SymbolKind::Constant,
            Kind::QueryItem | Kind::OptimumItem if item.name().is_some() => SymbolKind::Query,
            Kind::QueryItem | Kind::OptimumItem => {
                let (name, kind) = (excerpt(source(item)), SymbolKind::UnnamedQuery);
                symbols.push(Symbol { name, kind, detail: String::new(), range, focus: item.keyword_range() });
                continue;
            }
            _ => continue,
        };
        let index = ast.index().map_or(String::new(), |index| format!("[{}]", index.text()));
        let variables = ast.parameters().into_iter().filter(|_| item.syntax().kind() == Kind::VarItem);
        symbols.extend(ast.names().chain(variables.map(|binder| binder.name)).map(|name| Symbol {
            name: format!("{}{index}", name.text()),
            kind,
            detail: file.text()[item.keyword_range()].into(),
            range,
            focus: name.text_range() + item.start(),
        }));
    }
    symbols
}

/// Items, brackets and runs of comments that span lines. At most one starts on a line.
pub fn folds(file: &File) -> Vec<Fold> {
    let line = |offset| file.lines().line(offset);
    let mut folds: Vec<Fold> = Vec::new();
    for item in file.items() {
        let (start, first) = (item.start(), folds.len());
        let leading = ranged_tokens(&file.text()[TextRange::new(start, item.range().start())], start);
        let own_line = |range: &TextRange| start == 0.into() || line(range.start()) > line(start);
        for (_, range) in leading.filter(|(kind, range)| kind.is_comment() && own_line(range)) {
            match folds[first..].last_mut().filter(|run| line(run.range.end()) + 1 >= line(range.start())) {
                Some(run) => run.range = run.range.cover(range),
                None => folds.push(Fold { range, comment: true }),
            }
        }
        if line(item.range().start()) < line(item.range().end()) {
            folds.extend(
                std::iter::once(item.range()).chain(brackets(item)).map(|range| Fold { range, comment: false }),
            );
        }
    }
    folds.retain(|fold| line(fold.range.start()) < line(fold.range.end()));
    folds.dedup_by_key(|fold| line(fold.range.start()));
    folds
}

fn brackets(item: &Item) -> impl Iterator<Item = TextRange> {
    let nodes = item.syntax().node().descendants();
    let bracketed = nodes.filter(|node| matches!(node.kind(), Kind::ParenExpr | Kind::Arguments | Kind::QueueExpr));
    bracketed.map(|node| node.text_range() + item.start())
}

/// The ranges around `offset`, from its token to the whole file.
pub fn selection_ranges(file: &File, offset: TextSize) -> Vec<TextRange> {
    let mut ranges = Vec::new();
    if let Some((item, offset)) = item_at(file, offset)
        && let Some(token) = token_at(item, offset)
    {
        let nodes = token.parent_ancestors().filter(|node| node.parent().is_some()).map(|node| node.text_range());
        let own = (token.kind() != Kind::Whitespace).then(|| token.text_range());
        ranges.extend(own.into_iter().chain(nodes).map(|range| range + item.start()).chain([item.range()]));
    }
    ranges.push(TextRange::up_to(TextSize::of(file.text())));
    let mut inner = TextRange::empty(offset);
    ranges.retain(|range| range.contains_range(inner) && std::mem::replace(&mut inner, *range) != *range);
    ranges
}
