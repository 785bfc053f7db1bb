//! A file as a sequence of items, each parsed on its own and kept across edits.

use std::sync::Arc;

use rowan::{GreenNode, GreenToken, NodeCache, TextRange, TextSize};
use rustc_hash::FxHashMap;

use crate::lexer::Token;
use crate::parser::Parser;
use crate::{DecodeError, ErrorKind, Kind, MAX_FILE_BYTES, SyntaxError, SyntaxNode, ast, grammar, split};

/// One item with the comments and space in front of it. Its ranges count from its own start.
#[derive(Debug, PartialEq, Eq)]
pub struct ItemSyntax {
    text: Box<str>,
    green: GreenNode,
    errors: Vec<SyntaxError>,
}

impl ItemSyntax {
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn kind(&self) -> Kind {
        Kind::ALL[usize::from(self.green.kind().0)]
    }

    pub fn node(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.clone())
    }

    pub fn ast(&self) -> ast::Item {
        ast::Item(self.node())
    }

    pub fn errors(&self) -> &[SyntaxError] {
        &self.errors
    }

    fn too_large(text: &str) -> ItemSyntax {
        let error = SyntaxError {
            kind: ErrorKind::Limit,
            message: DecodeError::TooLarge.to_string(),
            range: TextRange::default(),
            fix: None,
        };
        let green = GreenNode::new(Kind::JunkItem.into(), [GreenToken::new(Kind::Unknown.into(), text).into()]);
        ItemSyntax { text: text.into(), green, errors: vec![error] }
    }
}

/// A parsed file. Its items, end to end, are its text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Parse {
    text: Arc<str>,
    items: Vec<Arc<ItemSyntax>>,
    starts: Vec<TextSize>,
}

impl Parse {
    pub fn new(text: &str) -> Parse {
        Parse::default().update(text).0
    }

    /// The parse of `text`, which shares every item that has not changed, and how many items were parsed.
    pub fn update(&self, text: &str) -> (Parse, usize) {
        if text.len() > MAX_FILE_BYTES {
            return (Parse::of(text, vec![Arc::new(ItemSyntax::too_large(text))]), 1);
        } else if self.text.len() > MAX_FILE_BYTES {
            return Parse::default().update(text);
        }
        let (old, new) = (self.text.as_bytes(), text.as_bytes());
        let prefix = common(old.chunks(64), new.chunks(64));
        let suffix = common(old[prefix..].rchunks(64), new[prefix..].rchunks(64));
        // A quote looks to the end of its line for its partner, and an item without its `;` ends
        // because of the keyword that follows, so reading starts one item before the changed line.
        let line = old[..prefix].iter().rposition(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(0);
        let first = self.item_index(TextSize::new(line as u32)).unwrap_or(0).saturating_sub(1);
        let first = (0..=first).rfind(|index| !self.is_recovered(*index)).unwrap_or(0);
        let last = self.item_index(TextSize::new((old.len() - suffix) as u32)).map_or(0, |last| last + 1);
        let known: FxHashMap<&str, &Arc<ItemSyntax>> =
            self.items[first..(last + 1).min(self.items.len())].iter().map(|item| (item.text(), item)).collect();

        let mut items = self.items[..first].to_vec();
        let mut at = self.starts.get(first).map_or(0, |start| usize::from(*start));
        let (mut cache, mut buffer, mut parsed) = (NodeCache::default(), Vec::new(), 0);
        let mut item = |piece: &str, tokens: &[Token]| {
            known.get(piece).map(|item| Arc::clone(item)).unwrap_or_else(|| {
                parsed += 1;
                let (green, errors) = grammar::item(Parser::new(piece, tokens, &mut cache));
                Arc::new(ItemSyntax { text: piece.into(), green, errors })
            })
        };
        while at < text.len() {
            let left = text.len() - at;
            if left <= suffix
                && let Ok(rest) = self.starts.binary_search(&TextSize::new((old.len() - left) as u32))
                && !self.is_recovered(rest)
            {
                items.extend_from_slice(&self.items[rest..]);
                break;
            }
            let piece = split::first_item(&text[at..], &mut buffer);
            at += piece.len();
            let whole = item(piece, &buffer);
            let parts =
                if whole.errors.is_empty() { Vec::new() } else { split::at_contextual_keywords(piece, &buffer) };
            if parts.len() < 2 {
                items.push(whole);
            } else {
                items.extend(parts.into_iter().map(|part| item(part, &split::ranged(part).collect::<Vec<_>>())));
            }
        }
        (Parse::of(text, items), parsed)
    }

    /// Whether an item starts only because the one before it is broken, so that reading cannot start there.
    fn is_recovered(&self, index: usize) -> bool {
        let is_closed = |item: &ItemSyntax| item.node().last_token().is_some_and(|last| last.kind() == Kind::Semicolon);
        index > 0
            && matches!(self.items[index].kind(), Kind::VarItem | Kind::OptimumItem)
            && !is_closed(&self.items[index - 1])
    }

    fn of(text: &str, items: Vec<Arc<ItemSyntax>>) -> Parse {
        let mut end = TextSize::default();
        let starts = items.iter().map(|item| {
            let start = end;
            end += TextSize::of(item.text());
            start
        });
        Parse { text: text.into(), starts: starts.collect(), items }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn items(&self) -> &[Arc<ItemSyntax>] {
        &self.items
    }

    /// Where the item with this index starts in the file.
    pub fn start(&self, index: usize) -> TextSize {
        self.starts[index]
    }

    /// The index of the item that holds `offset`; at a boundary, the later one.
    pub fn item_index(&self, offset: TextSize) -> Option<usize> {
        self.starts.partition_point(|start| *start <= offset).checked_sub(1)
    }

    /// The tree of the whole file.
    pub fn node(&self) -> SyntaxNode {
        SyntaxNode::new_root(GreenNode::new(Kind::File.into(), self.items.iter().map(|item| item.green.clone().into())))
    }
}

/// How many bytes two texts share at one end, to within a block.
fn common<'a>(old: impl Iterator<Item = &'a [u8]>, new: impl Iterator<Item = &'a [u8]>) -> usize {
    old.zip(new).take_while(|(old, new)| old == new).map(|(old, _)| old.len()).sum()
}
