//! One analysed item in its place in a file.

use std::sync::Arc;

use fo_core::{Direction, Name, Query};
use fo_parser::{ItemSyntax, TextRange, TextSize};

use crate::header::{Declares, Header, QueryKind};
use crate::semantics::Semantics;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub(crate) start: TextSize,
    pub(crate) syntax: Arc<ItemSyntax>,
    pub(crate) header: Arc<Header>,
    pub(crate) semantics: Arc<Semantics>,
    /// The query with its definitions, and a hash of it.
    pub(crate) linked: Option<(Arc<Query>, u64)>,
}

impl Item {
    /// The offset in the file from which [`Item::syntax`] and [`Item::semantics`] count.
    pub fn start(&self) -> TextSize {
        self.start
    }

    pub fn syntax(&self) -> &Arc<ItemSyntax> {
        &self.syntax
    }

    pub fn semantics(&self) -> &Arc<Semantics> {
        &self.semantics
    }

    /// From the keyword to the `;`, in the file.
    pub fn range(&self) -> TextRange {
        self.header.range + self.start
    }

    /// The keyword, in the file.
    pub fn keyword_range(&self) -> TextRange {
        self.header.keyword + self.start
    }

    /// The name of a query or a definition.
    pub fn name(&self) -> Option<&Name> {
        self.header.names.first().filter(|_| self.header.declares != Declares::Constants).map(|(name, _)| name)
    }

    /// `None` if the item is no query.
    pub fn kind(&self) -> Option<QueryKind> {
        match self.header.declares {
            Declares::Query(kind) => Some(kind),
            _ => None,
        }
    }

    /// `solve`, `assert`, `minimize` or `maximize`. `None` if the item is no query.
    pub fn query_keyword(&self) -> Option<&'static str> {
        self.header.direction.map(Direction::keyword).or(self.kind().map(QueryKind::keyword))
    }

    /// Whether a file that imports this item's file depends on it.
    pub(crate) fn is_shared(&self) -> bool {
        !matches!(self.header.declares, Declares::Query(_) | Declares::Variables(_))
    }

    /// What to give the solver. `None` if the item is no query, or an error stops it.
    pub fn query(&self) -> Option<&Arc<Query>> {
        self.draft().filter(|_| self.syntax.errors().is_empty())
    }

    /// [`Item::query`], also where the item lacks only its `;`, as it does while it is being typed.
    pub fn draft(&self) -> Option<&Arc<Query>> {
        self.linked.as_ref().map(|(query, _)| query)
    }

    /// A hash of [`Item::draft`], kept so that finding its answer in a cache is cheap.
    pub fn fingerprint(&self) -> Option<u64> {
        self.linked.as_ref().map(|(_, hash)| *hash)
    }
}
