//! One analysed file.

use std::path::Path;
use std::sync::Arc;

use fo_core::rewrite::visit;
use fo_core::{Binder, Call, Definition, Formula, Name, Printer, Query, Vocabulary};
use fo_parser::{Kind, Lines, Parse, TextRange, TextSize};

use crate::builtin::Builtin;
use crate::diagnostic::Diagnostic;
use crate::item::Item;
use crate::library::Library;
use crate::recursion::Instances;
use crate::scope::{Global, Scope, Site};
use crate::semantics::Semantics;

/// An immutable snapshot. Its ranges count from the start of its text.
#[derive(Debug, PartialEq, Eq)]
pub struct File {
    pub(crate) path: Arc<Path>,
    pub(crate) parse: Parse,
    pub(crate) lines: Lines,
    pub(crate) items: Vec<Item>,
    pub(crate) scope: Scope,
    pub(crate) library: Library,
    pub(crate) imports: Vec<Import>,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

/// An `import` item.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Link {
    pub item: usize,
    /// The quoted path, counted from the item's start.
    pub range: TextRange,
    pub written: String,
    /// That joined to the importer's folder. A workspace may know the file by another `path`.
    pub spelling: Arc<Path>,
    pub path: Arc<Path>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Import {
    pub link: Link,
    pub file: Result<Arc<File>, Failure>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    Unreadable(String),
    Cycle,
    TooMany,
}

impl File {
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

    /// The `solve`, `assert`, `minimize` and `maximize` items, broken ones included.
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

    pub fn uses_std(&self) -> bool {
        self.scope.std
    }

    /// Where to put a new item in front of `item`: above the comments that belong to it.
    pub fn above(&self, item: &Item) -> TextSize {
        let (mut top, mut at) = (item.range().start(), item.start);
        let mut comments = Vec::new();
        for (kind, text) in fo_parser::tokens(&self.text()[TextRange::new(item.start, top)]) {
            comments.extend(kind.is_comment().then(|| (kind, TextRange::at(at, TextSize::of(text)))));
            at += TextSize::of(text);
        }
        let documented = comments.iter().find(|(kind, _)| *kind == Kind::DocComment).map_or(top, |(_, it)| it.start());
        for (_, comment) in comments.iter().rev() {
            let trails = item.start > 0.into() && self.lines.line(comment.start()) == self.lines.line(item.start);
            if trails || self.lines.line(comment.end()) + 1 < self.lines.line(top) {
                break;
            }
            top = comment.start();
        }
        top.min(documented)
    }

    /// The variables of the file's `var` items, each with its place there, in no order.
    pub fn declared_variables(&self) -> impl Iterator<Item = (&Name, &Site)> {
        self.scope.variables.iter().map(|(name, declared)| (name, &declared.site))
    }

    /// A printer in ASCII that knows the file's constants.
    pub fn printer(&self) -> Printer {
        let constants = self.globals().filter(|(_, global)| **global == Global::Constant);
        let is_hidden = |name: &&str| matches!(self.global(name), Some(Global::Definition(_)));
        let hidden = Builtin::ALL.iter().map(|(name, _)| *name).filter(is_hidden).map(Name::from).collect();
        Printer {
            constants: constants.map(|(name, _)| name.clone()).collect(),
            taken: self.library.taken.at_risk(std::iter::empty()).into_iter().collect(),
            vocabulary: Vocabulary { std: self.scope.std, hidden },
            tree: !self.says_arbre(),
            ..Printer::default()
        }
    }

    fn says_arbre(&self) -> bool {
        self.text().contains("arbre") && fo_parser::tokens(self.text()).any(|(_, text)| text == "arbre")
    }

    /// Whether an item, or a definition or a `var` item that it depends on, has a number with a decimal
    /// point. Its answers are then written [with decimals](Printer::with_decimals).
    pub fn uses_decimals(&self, item: &Item) -> bool {
        let declarations = item.semantics.declared_variables().filter_map(|it| self.library.declarations.get(&it.name));
        let own: Vec<&Semantics> = declarations.chain([&item.semantics]).map(|semantics| &**semantics).collect();
        let reached = self.library.reached(own.iter().flat_map(|it| &it.calls).map(|call| &call.name).collect());
        own.iter().any(|semantics| semantics.decimals)
            || reached.keys().any(|name| self.library.families[name].decimals)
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
    /// Its free variables may be those of binders, so `var` items do not apply to them.
    pub fn link(&self, formula: Formula) -> Option<Query> {
        let (mut calls, mut instances) = (Vec::new(), Instances::new(&self.library));
        let free = formula.free_variables();
        let mut variables: Vec<&Binder> = free.iter().collect();
        visit(&formula, &mut |part| match part {
            Formula::Quantified(_, binders, _) => variables.extend(binders),
            Formula::Call(call) => calls.push(call),
            _ => {}
        });
        for Call { name, index, .. } in &calls {
            self.definition(name)?;
            instances.check(name, index.as_ref()).ok().filter(|concrete| *concrete)?;
        }
        let definitions = self.library.reached(calls.iter().map(|call| &call.name).collect());
        let taken = self.library.taken_for(variables.into_iter().map(|variable| &variable.name), &definitions);
        Some(Query { definitions, queues: self.scope.queues, taken, ..Query::new(formula) })
    }

    /// This file, then those that it imports, directly or not, each once.
    pub fn sources(&self) -> Vec<&File> {
        std::iter::once(self).chain(self.imported().into_iter().map(|file| &**file)).collect()
    }

    /// The files that it imports, directly or not, each once.
    pub fn imported(&self) -> Vec<&Arc<File>> {
        let (mut files, mut importer, mut next) = (Vec::<&Arc<File>>::new(), Some(self), 0);
        while let Some(file) = importer {
            for imported in file.imports.iter().filter_map(|import| import.file.as_ref().ok()) {
                if imported.path != self.path && !files.iter().any(|file| file.path == imported.path) {
                    files.push(imported);
                }
            }
            (importer, next) = (files.get(next).map(|file| &***file), next + 1);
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
}
