//! Makes a file of its items, and keeps all that it can of the file's previous analysis.

use std::path::Path;
use std::sync::Arc;

use fo_parser::{Lines, Parse};
use rustc_hash::FxHashMap;

use crate::file::{File, Import};
use crate::header::{Declares, Header};
use crate::item::Item;
use crate::scope::{Findings, Scope};
use crate::{check, imports, link, report};

/// How many items have been parsed and analysed so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counters {
    pub parsed: usize,
    pub analysed: usize,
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
        let uses = |feature: Declares| headers.iter().any(|(_, header)| header.declares == feature);
        let mut scope = Scope { queues: uses(Declares::Queues), std: uses(Declares::Std), ..Scope::default() };
        imports::bring_in(&imports, &mut scope, &mut findings);
        scope.declare(&path, &headers, &mut findings);

        let mut items = Vec::with_capacity(olds.len());
        for ((start, header), (syntax, old)) in headers.into_iter().zip(parse.items().iter().zip(olds)) {
            let (semantics, linked) = match old.filter(|old| check::holds(&old.semantics, &header, &scope)) {
                Some(old) => (old.semantics.clone(), old.linked.clone()),
                None => {
                    counters.analysed += 1;
                    (Arc::new(check::item(syntax, &header, &scope)), None)
                }
            };
            items.push(Item { start, syntax: syntax.clone(), header, semantics, linked });
        }
        let old_library = previous.map(|file| &file.library);
        let library = link::items(&path, &scope, &imports, &mut items, old_library, &mut findings);

        let lines = Lines::new(parse.text());
        let mut file = File { path, parse, lines, items, scope, library, imports, diagnostics: Vec::new() };
        file.diagnostics = report::diagnostics(&file, findings);
        file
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
