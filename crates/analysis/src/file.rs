//! One analysed file.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use fo_logic::internal::{lower, written};
use fo_logic::{Definition, Formula, Name, Printer, Query};
use fo_syntax::{Lines, Parse, TextSize};

use crate::{Diagnostic, Global, Item, Site};

/// An immutable snapshot. Its ranges count from the start of its text.
pub struct File {
    internal: Arc<fo_analyzer::File>,
    parse: Parse,
    items: Vec<Item>,
    /// Each of these is made when it is first asked for.
    definitions: BTreeMap<Name, OnceLock<Option<Definition>>>,
    imported: OnceLock<Vec<File>>,
}

impl File {
    /// `internal`, sharing with `earlier` every item that they have in common.
    pub(crate) fn new(internal: Arc<fo_analyzer::File>, earlier: Option<&File>) -> File {
        let parse = Parse::from_internal(internal.parse().clone(), earlier.map_or(&Parse::default(), File::parse));
        let items = internal.items().iter().zip(parse.items());
        File {
            items: items.map(|(item, syntax)| Item::new(item.clone(), syntax.clone())).collect(),
            definitions: internal.globals().map(|(name, _)| (name.clone(), OnceLock::new())).collect(),
            imported: OnceLock::new(),
            parse,
            internal,
        }
    }

    #[doc(hidden)]
    pub fn internal(&self) -> &Arc<fo_analyzer::File> {
        &self.internal
    }

    /// The item that stands for one of the internal file's.
    #[doc(hidden)]
    pub fn item_for(&self, internal: &fo_analyzer::Item) -> &Item {
        &self.items[self.items.partition_point(|item| item.start() < internal.start())]
    }

    /// The analysis of another text in this file's place, with the same imports.
    pub fn with_text(&self, text: &str) -> File {
        File::new(Arc::new(self.internal.with_text(text)), Some(self))
    }

    pub fn path(&self) -> &Arc<Path> {
        self.internal.path()
    }

    pub fn text(&self) -> &str {
        self.internal.text()
    }

    pub fn parse(&self) -> &Parse {
        &self.parse
    }

    pub fn lines(&self) -> &Lines {
        self.internal.lines()
    }

    /// In the order of the text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.internal.diagnostics()
    }

    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// The `solve`, `assert`, `minimize` and `maximize` items, broken ones included.
    pub fn queries(&self) -> impl Iterator<Item = &Item> {
        self.items.iter().filter(|item| item.kind().is_some())
    }

    /// The item at `offset`. The space after an item's last token counts as the item's own.
    pub fn item_at(&self, offset: TextSize) -> Option<&Item> {
        self.internal.item_at(offset).map(|item| self.item_for(item))
    }

    pub fn uses_queues(&self) -> bool {
        self.internal.uses_queues()
    }

    pub fn uses_std(&self) -> bool {
        self.internal.uses_std()
    }

    /// Where to put a new item in front of `item`: above the comments that belong to it.
    pub fn above(&self, item: &Item) -> TextSize {
        self.internal.above(item.internal())
    }

    /// The variables of the file's `var` items, each with its place there, in no order.
    pub fn declared_variables(&self) -> impl Iterator<Item = (&Name, &Site)> {
        self.internal.declared_variables()
    }

    /// A printer in ASCII that knows the file's constants.
    pub fn printer(&self) -> Printer {
        lower(&self.internal.printer())
    }

    /// Whether an item, or a definition or a `var` item that it depends on, has a number with a decimal
    /// point. Its answers are then written [with decimals](Printer::with_decimals).
    pub fn uses_decimals(&self, item: &Item) -> bool {
        self.internal.uses_decimals(item.internal())
    }

    /// The constants and definitions in scope, imported ones included, in no order.
    pub fn globals(&self) -> impl Iterator<Item = (&Name, &Global)> {
        self.internal.globals()
    }

    pub fn global(&self, name: &str) -> Option<&Global> {
        self.internal.global(name)
    }

    /// Where a constant or the clauses of a definition are declared.
    pub fn sites(&self, name: &str) -> &[Site] {
        self.internal.sites(name)
    }

    /// The definition with this name, unless an error stops it.
    pub fn definition(&self, name: &str) -> Option<&Definition> {
        self.definitions.get(name)?.get_or_init(|| self.internal.definition(name).map(lower)).as_ref()
    }

    /// `formula` with the definitions that it reaches. `None` if one of its calls cannot be answered.
    /// Its free variables may be those of binders, so `var` items do not apply to them.
    pub fn link(&self, formula: Formula) -> Option<Query> {
        let linked = self.internal.link(written(&formula))?;
        Some(Query { formula, ..lower(&linked.with_formula(fo_core::Formula::Bool(true))) })
    }

    /// This file, then those that it imports, directly or not, each once.
    pub fn sources(&self) -> Vec<&File> {
        let imported = || self.internal.imported().into_iter().map(|file| File::new(file.clone(), None)).collect();
        std::iter::once(self).chain(self.imported.get_or_init(imported)).collect()
    }

    /// The one of [`File::sources`] that has this path.
    pub fn source(&self, path: &Path) -> Option<&File> {
        self.sources().into_iter().find(|file| **file.path() == *path)
    }

    /// The path that an `import` item names, whether or not it could be read.
    pub fn imported_path(&self, item: &Item) -> Option<&Arc<Path>> {
        self.internal.imported_path(item.internal())
    }
}

impl PartialEq for File {
    fn eq(&self, other: &File) -> bool {
        self.internal == other.internal
    }
}

impl Eq for File {}

impl fmt::Debug for File {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.internal.fmt(f)
    }
}
