//! One analysed file.

use std::path::Path;
use std::sync::Arc;

use fo_logic::{Definition, Formula, Name, Notation, Printer, Query};
use fo_syntax::{Lines, Parse, TextSize};
use rustc_hash::FxHashMap;

use crate::header::{Declares, Header};
use crate::imports::Import;
use crate::link::Library;
use crate::scope::{Findings, Scope};
use crate::{Counters, Diagnostic, Global, Item, Semantics, Site, imports, report};

/// An immutable snapshot. Its ranges count from the start of its text.
#[derive(Debug, PartialEq, Eq)]
pub struct File {
    pub(crate) path: Arc<Path>,
    pub(crate) parse: Parse,
    lines: Lines,
    pub(crate) items: Vec<Item>,
    pub(crate) scope: Scope,
    pub(crate) library: Library,
    pub(crate) imports: Vec<Import>,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl File {
    /// Analyses the items that `previous` lacks, and those whose names now mean something else.
    pub(crate) fn new(
        path: Arc<Path>,
        parse: Parse,
        imports: Vec<Import>,
        previous: Option<&File>,
        counters: &mut Counters,
    ) -> File {
        let old_items = previous.map_or(&[][..], File::items);
        let known: FxHashMap<_, &Item> = old_items.iter().map(|item| (Arc::as_ptr(&item.syntax), item)).collect();
        let olds: Vec<Option<&Item>> =
            parse.items().iter().map(|syntax| known.get(&Arc::as_ptr(syntax)).copied()).collect();
        let header = |index: usize| match olds[index] {
            Some(old) => old.header.clone(),
            None => Arc::new(Header::new(&parse.items()[index].ast())),
        };
        let headers: Vec<_> = (0..olds.len()).map(|index| (parse.start(index), header(index))).collect();

        let mut findings = Findings::new();
        let queues = headers.iter().any(|(_, header)| header.declares == Declares::Queues);
        let mut scope = Scope { queues, entries: FxHashMap::default() };
        imports::bring_in(&imports, &mut scope, &mut findings);
        scope.declare(&path, &headers, &mut findings);

        let mut items = Vec::with_capacity(olds.len());
        for ((start, header), (syntax, old)) in headers.into_iter().zip(parse.items().iter().zip(olds)) {
            let (semantics, linked) = match old.filter(|old| old.semantics.holds_in(&scope)) {
                Some(old) => (old.semantics.clone(), old.linked.clone()),
                None => {
                    counters.analysed += 1;
                    (Arc::new(Semantics::new(syntax, &header, &scope)), None)
                }
            };
            items.push(Item { start, syntax: syntax.clone(), header, semantics, linked });
        }
        let old_library = previous.map(|file| &file.library);
        let library = Library::link(&path, &scope, &imports, &mut items, old_library, &mut findings);

        let lines = Lines::new(parse.text());
        let mut file = File { path, parse, lines, items, scope, library, imports, diagnostics: Vec::new() };
        file.diagnostics = report::diagnostics(&file, findings);
        file
    }

    pub fn path(&self) -> &Arc<Path> {
        &self.path
    }

    pub fn text(&self) -> &str {
        self.parse.text()
    }

    pub fn parse(&self) -> &Parse {
        &self.parse
    }

    pub fn lines(&self) -> &Lines {
        &self.lines
    }

    /// In the order of the text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// The `solve` and `assert` items, broken ones included.
    pub fn queries(&self) -> impl Iterator<Item = &Item> {
        self.items.iter().filter(|item| item.kind().is_some())
    }

    /// The item at `offset`. The space after an item's last token counts as the item's own.
    pub fn item_at(&self, offset: TextSize) -> Option<&Item> {
        let index = self.parse.item_index(offset)?;
        let item = &self.items[index];
        let trails = |previous: &&Item| {
            (offset < item.range().start() || item.range().is_empty())
                && self.lines.line(previous.range().end()) == self.lines.line(offset)
        };
        Some(self.items[..index].last().filter(trails).unwrap_or(item))
    }

    pub fn uses_queues(&self) -> bool {
        self.scope.queues
    }

    /// A printer in ASCII that knows the file's constants.
    pub fn printer(&self) -> Printer {
        let constants = self.globals().filter(|(_, global)| **global == Global::Constant);
        Printer { notation: Notation::Ascii, constants: constants.map(|(name, _)| name.clone()).collect() }
    }

    /// The constants and definitions in scope, imported ones included, in no order.
    pub fn globals(&self) -> impl Iterator<Item = (&Name, &Global)> {
        self.scope.entries.iter().map(|(name, entry)| (name, &entry.global))
    }

    pub fn global(&self, name: &str) -> Option<&Global> {
        self.scope.global(name)
    }

    /// Where a constant or the clauses of a definition are declared.
    pub fn sites(&self, name: &str) -> &[Site] {
        self.scope.entries.get(name).map_or(&[], |entry| &entry.sites)
    }

    /// The definition with this name, unless an error stops it.
    pub fn definition(&self, name: &str) -> Option<&Definition> {
        self.library.definition(name)
    }

    /// `formula` with the definitions that it reaches. `None` if one of its calls cannot be answered.
    pub fn link(&self, formula: Formula) -> Option<Query> {
        self.library.query(formula, self.scope.queues)
    }

    /// This file, then those that it imports, directly or not, each once.
    pub fn sources(&self) -> Vec<&File> {
        let (mut files, mut next) = (vec![self], 0);
        while let Some(&file) = files.get(next) {
            for imported in file.imports.iter().filter_map(|import| import.file.as_deref().ok()) {
                if !files.iter().any(|file| file.path == imported.path) {
                    files.push(imported);
                }
            }
            next += 1;
        }
        files
    }

    /// The one of [`File::sources`] that has this path.
    pub fn source(&self, path: &Path) -> Option<&File> {
        if *self.path == *path { Some(self) } else { self.sources().into_iter().find(|file| *file.path == *path) }
    }

    /// The path that an `import` item names, whether or not it could be read.
    pub fn imported_path(&self, item: &Item) -> Option<&Arc<Path>> {
        self.imports
            .iter()
            .find(|import| self.items[import.link.item].start == item.start)
            .map(|import| &import.link.path)
    }

    /// What the file would be with this text instead. The imports stay as they are, so `text` must
    /// have the same `import` items in the same order.
    pub fn with_text(&self, text: &str) -> File {
        let parse = self.parse.update(text).0;
        let links = imports::links(&self.path, &parse).into_iter().zip(&self.imports);
        let imports = links.map(|(link, import)| Import { link, file: import.file.clone() }).collect();
        File::new(self.path.clone(), parse, imports, Some(self), &mut Counters::default())
    }
}
