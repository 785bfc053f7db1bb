//! Files and their imports, kept from one edit to the next.

use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use fo_parser::Parse;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use crate::MAX_IMPORTS;
use crate::assemble::Counters;
use crate::file::{Failure, File, Import, Link};
use crate::imports::{self, normalise};

/// Gives the text of the file at a path, or says why it cannot.
pub type Load<'a> = &'a mut dyn FnMut(&Path) -> Result<String, String>;

/// Analyses `text` as the file at `path`. `load` gets the paths of imports, joined to its folder.
pub fn analyse(path: &Path, text: &str, load: Load) -> Arc<File> {
    let mut workspace = Workspace::default();
    workspace.set_text(path, text);
    workspace.file(path, load).expect("a file whose text is set is readable")
}

/// Analyses a text that has no folder, so that its imports fail.
pub fn analyse_text(text: &str) -> Arc<File> {
    analyse(Path::new("text.fo"), text, &mut |_| Err("this text is in no folder".into()))
}

#[derive(Default)]
pub struct Workspace {
    sources: FxHashMap<Arc<Path>, Source>,
    counters: Counters,
    naming: Option<Arc<Naming>>,
}

type Naming = dyn Fn(&Path) -> PathBuf + Send + Sync + RefUnwindSafe;

struct Source {
    /// The text, or why it could not be loaded.
    parse: Result<Parse, String>,
    /// The path by which it was reached. Its imports are relative to that.
    spelling: Arc<Path>,
    links: Vec<Link>,
    /// The last analysis, and whether it is of this text.
    file: Option<(Arc<File>, bool)>,
}

impl Workspace {
    /// A workspace in which the paths to which `naming` gives one name are one file, such as a link and its target.
    pub fn with_naming(naming: impl Fn(&Path) -> PathBuf + Send + Sync + RefUnwindSafe + 'static) -> Workspace {
        Workspace { naming: Some(Arc::new(naming)), ..Workspace::default() }
    }

    /// The path under which the file at `path` is analysed.
    pub fn name(&self, path: &Path) -> Arc<Path> {
        let path = normalise(path);
        self.naming.as_ref().map_or(path.clone(), |naming| normalise(&naming(&path)))
    }

    pub fn counters(&self) -> Counters {
        self.counters
    }

    pub fn set_text(&mut self, path: &Path, text: &str) {
        self.set(path, Ok(text));
    }

    /// Loads a file again after it changed on disk.
    pub fn reload(&mut self, path: &Path, load: Load) {
        let name = self.name(path);
        let spelling = self.sources.get(&name).map_or_else(|| path.into(), |source| source.spelling.clone());
        self.set(&spelling, load(&name).as_deref().map_err(String::clone));
    }

    fn set(&mut self, path: &Path, text: Result<&str, String>) {
        let (spelling, path) = (normalise(path), self.name(path));
        let (parse, file) = self.sources.remove(&path).map_or((None, None), |old| (old.parse.ok(), old.file));
        let same = parse.as_ref().map(Parse::text) == text.as_ref().ok().copied();
        let parse = text.map(|text| {
            let (parse, parsed) = parse.unwrap_or_default().update(text);
            self.counters.parsed += parsed;
            parse
        });
        let mut links = parse.as_ref().map_or(Vec::new(), |parse| imports::links(&spelling, parse));
        links.iter_mut().for_each(|link| link.path = self.name(&link.path));
        self.sources
            .insert(path, Source { parse, spelling, links, file: file.map(|(file, fresh)| (file, fresh && same)) });
    }

    /// Loads every known file again. Items that have not changed keep their analysis.
    pub fn reload_all(&mut self, load: Load) {
        let paths: Vec<Arc<Path>> = self.sources.keys().cloned().collect();
        paths.iter().for_each(|path| self.reload(path, load));
    }

    /// Whether the file is set or was asked for, even in vain.
    pub fn contains(&self, path: &Path) -> bool {
        self.sources.contains_key(path)
    }

    /// Forgets every file but `roots` and those that they import.
    pub fn retain<'a>(&mut self, roots: impl IntoIterator<Item = &'a Path>) {
        let mut pending: Vec<Arc<Path>> = roots.into_iter().map(|root| self.name(root)).collect();
        let mut kept = FxHashMap::default();
        while let Some(path) = pending.pop() {
            if let Some(source) = self.sources.remove(&path) {
                pending.extend(source.links.iter().map(|link| link.path.clone()));
                kept.insert(path, source);
            }
        }
        self.sources = kept;
    }

    /// The analysis of the file at `path`. It is the same `Arc` for as long as neither the file nor
    /// anything that it imports changes.
    pub fn file(&mut self, path: &Path, load: Load) -> Result<Arc<File>, String> {
        let path = self.name(path);
        let (graph, nodes) = self.import_graph(&path, load);
        let mut files: FxHashMap<&Path, Result<Arc<File>, String>> = FxHashMap::default();
        // Imported files come first. Every import within one component is part of a cycle.
        for component in kosaraju_scc(&graph) {
            for path in component.iter().map(|node| &graph[*node]) {
                let import = |link: &Link| {
                    let file = match nodes.get(&link.path) {
                        None => Err(Failure::TooMany),
                        Some(node) if component.contains(node) => Err(Failure::Cycle),
                        Some(_) => files[&*link.path].clone().map_err(Failure::Unreadable),
                    };
                    Import { link: link.clone(), file }
                };
                let imports = self.sources[path].links.iter().map(import).collect();
                files.insert(path, self.refresh(path, imports));
            }
        }
        files[&*path].clone()
    }

    fn import_graph(
        &mut self,
        root: &Arc<Path>,
        load: Load,
    ) -> (DiGraph<Arc<Path>, ()>, FxHashMap<Arc<Path>, NodeIndex>) {
        let mut graph = DiGraph::new();
        let mut spellings: FxHashMap<Arc<Path>, Arc<Path>> = FxHashMap::default();
        let mut nodes = FxHashMap::from_iter([(root.clone(), graph.add_node(root.clone()))]);
        for importer in (0..).map(NodeIndex::new) {
            let Some(path) = graph.node_weight(importer).cloned() else { break };
            if !self.sources.contains_key(&path) {
                self.reload(spellings.get(&path).unwrap_or(&path), load);
            }
            for Link { path, spelling, .. } in &self.sources[&path].links {
                spellings.entry(path.clone()).or_insert_with(|| spelling.clone());
                if nodes.len() <= MAX_IMPORTS || nodes.contains_key(path) {
                    let imported = *nodes.entry(path.clone()).or_insert_with(|| graph.add_node(path.clone()));
                    graph.add_edge(importer, imported, ());
                }
            }
        }
        (graph, nodes)
    }

    fn refresh(&mut self, path: &Arc<Path>, imports: Vec<Import>) -> Result<Arc<File>, String> {
        let source = self.sources.get_mut(path).expect("the import graph loaded it");
        let parse = source.parse.as_ref().map_err(String::clone)?;
        let same = |(old, new): (&Import, &Import)| match (&old.file, &new.file) {
            (Ok(old), Ok(new)) => Arc::ptr_eq(old, new),
            (old, new) => old.as_ref().err() == new.as_ref().err(),
        };
        let file = match &source.file {
            Some((file, true)) if file.imports.iter().zip(&imports).all(same) => file.clone(),
            old => {
                let previous = old.as_ref().map(|(file, _)| &**file);
                Arc::new(File::new(path.clone(), parse.clone(), imports, previous, &mut self.counters))
            }
        };
        source.file = Some((file.clone(), true));
        Ok(file)
    }
}
