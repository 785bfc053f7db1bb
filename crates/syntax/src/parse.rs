//! A file as a sequence of items, each parsed on its own and kept across edits.

use std::collections::HashMap;
use std::sync::Arc;

use crate::{Edit, Kind, SyntaxError, SyntaxNode, TextSize, ast, released_node};

/// One item with the comments and space in front of it. Its ranges count from its own start.
#[derive(Debug, PartialEq, Eq)]
pub struct ItemSyntax(Arc<fo_parser::ItemSyntax>);

impl ItemSyntax {
    #[doc(hidden)]
    pub fn from_internal(item: Arc<fo_parser::ItemSyntax>) -> ItemSyntax {
        ItemSyntax(item)
    }

    pub fn text(&self) -> &str {
        self.0.text()
    }

    pub fn kind(&self) -> Kind {
        Kind::of(self.0.kind())
    }

    pub fn node(&self) -> SyntaxNode {
        released_node(self.0.node())
    }

    pub fn ast(&self) -> ast::Item {
        ast::Item::of(self.0.ast())
    }

    pub fn errors(&self) -> &[SyntaxError] {
        self.0.errors()
    }
}

/// A parsed file. Its items, end to end, are its text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Parse {
    internal: fo_parser::Parse,
    items: Vec<Arc<ItemSyntax>>,
}

impl Parse {
    pub fn new(text: &str) -> Parse {
        Parse::default().update(text).0
    }

    /// `internal`, sharing with `earlier` every item that they have in common.
    #[doc(hidden)]
    pub fn from_internal(internal: fo_parser::Parse, earlier: &Parse) -> Parse {
        let known: HashMap<_, _> = earlier.items.iter().map(|item| (Arc::as_ptr(&item.0), item)).collect();
        let released = |item: &Arc<fo_parser::ItemSyntax>| match known.get(&Arc::as_ptr(item)) {
            Some(same) => Arc::clone(same),
            None => Arc::new(ItemSyntax(Arc::clone(item))),
        };
        Parse { items: internal.items().iter().map(released).collect(), internal }
    }

    /// The parse of `text`, which shares every item that has not changed, and how many items were parsed.
    pub fn update(&self, text: &str) -> (Parse, usize) {
        let (internal, parsed) = self.internal.update(text);
        (Parse::from_internal(internal, self), parsed)
    }

    pub fn text(&self) -> &str {
        self.internal.text()
    }

    pub fn items(&self) -> &[Arc<ItemSyntax>] {
        &self.items
    }

    /// Where the item with this index starts in the file.
    pub fn start(&self, index: usize) -> TextSize {
        self.internal.start(index)
    }

    /// The index of the item that holds `offset`; at a boundary, the later one.
    pub fn item_index(&self, offset: TextSize) -> Option<usize> {
        self.internal.item_index(offset)
    }

    /// The tree of the whole file.
    pub fn node(&self) -> SyntaxNode {
        released_node(self.internal.node())
    }
}

/// The edits that format a file, in order.
pub fn format_edits(parse: &Parse) -> Vec<Edit> {
    fo_parser::format_edits(&parse.internal)
}
