//! The open documents and their analyses. Each file is analysed under its real path, however it was reached.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use dashmap::DashMap;
use fo_analyzer::{Counters, File, Workspace};
use fo_core::Name;
use fo_parser::{Lines, TextRange, TextSize};
use parking_lot::Mutex;
use rustc_hash::{FxHashMap, FxHashSet};
use tower_lsp::lsp_types::{OptionalVersionedTextDocumentIdentifier, Range, TextDocumentContentChangeEvent, Url};

use crate::convert;
use crate::disk::{Disk, Stamp};

/// One version of an open document.
#[derive(Clone)]
pub(crate) struct Document {
    pub uri: Url,
    pub version: i32,
    pub file: Arc<File>,
    pub attention: Attention,
    /// Whether it is some version of a file, as one side of a diff is, rather than the file itself.
    pub is_revision: bool,
}

/// Where the user is looking.
#[derive(Clone, Default)]
pub(crate) struct Attention {
    pub view: Vec<Range>,
    /// Whether the client reports its view, so that it need not be guessed from requests for hints.
    pub reported: bool,
    /// Where the last edit began.
    pub edited: Option<TextSize>,
    /// An offset in the keyword of each query that has had a lens. It keeps one, so that its line stays put.
    pub lensed: Vec<TextSize>,
    /// The sort hints that were last sent. An item keeps them while it has an error, so that its text stays put.
    pub sort_hints: Vec<(TextSize, Name)>,
    /// The fingerprints of the queries whose latest hint the client lacks and cannot be told to fetch.
    pub missed_hints: FxHashSet<u64>,
    /// The fingerprints of the queries whose hint such a client has fetched.
    pub fetched_hints: FxHashSet<u64>,
}

impl Attention {
    /// Follows the replacement of `range` by a text of this `length`.
    fn follow_edit(&mut self, range: TextRange, length: TextSize) {
        self.lensed.retain(|offset| !range.contains(*offset));
        for offset in self.lensed.iter_mut().chain(self.sort_hints.iter_mut().map(|(offset, _)| offset)) {
            let is_after = *offset >= range.end();
            *offset = if is_after { *offset - range.len() + length } else { (*offset).min(range.start() + length) };
        }
    }
}

struct Buffer {
    uri: Url,
    version: i32,
    text: String,
    /// As the client spells it. The document's imports are looked for beside it.
    path: PathBuf,
    /// The same for every buffer of one file.
    real_path: Arc<Path>,
    is_revision: bool,
}

struct Store {
    workspace: Workspace,
    /// The one that was opened or edited last comes last.
    buffers: Vec<Buffer>,
    imports: Imports,
}

/// The imported files that were read from disk.
struct Imports {
    disk: Arc<dyn Disk>,
    /// As they were then.
    stamps: FxHashMap<PathBuf, Option<Stamp>>,
}

impl Imports {
    fn load(&mut self, path: &Path) -> Result<String, String> {
        self.stamps.insert(path.to_owned(), self.disk.stamp(path));
        self.disk.load(path)
    }
}

impl Store {
    fn take(&mut self, uri: &Url) -> Option<Buffer> {
        let place = self.buffers.iter().position(|buffer| buffer.uri == *uri)?;
        Some(self.buffers.remove(place))
    }

    /// Makes `buffer` the text of its file.
    fn put(&mut self, buffer: Buffer) {
        self.workspace.set_text(&buffer.path, &buffer.text);
        self.imports.stamps.remove(&*buffer.real_path);
        self.buffers.push(buffer);
    }

    /// The buffer whose text a file's importers see. A file can be open under two paths at once.
    fn latest(buffers: &[Buffer], real_path: &Path) -> Option<usize> {
        buffers.iter().rposition(|buffer| *buffer.real_path == *real_path)
    }

    fn analyse(&mut self, index: usize) -> Option<Arc<File>> {
        let buffer = &self.buffers[index];
        let rival = Store::latest(&self.buffers, &buffer.real_path).filter(|latest| *latest != index);
        if rival.is_some() {
            self.workspace.set_text(&buffer.path, &buffer.text);
        }
        let file = self.workspace.file(&buffer.real_path, &mut |path| self.imports.load(path));
        if let Some(Buffer { path, text, .. }) = rival.map(|latest| &self.buffers[latest]) {
            self.workspace.set_text(path, text);
        }
        file.ok()
    }
}

pub(crate) struct Documents {
    disk: Arc<dyn Disk>,
    store: Mutex<Store>,
    snapshots: DashMap<Url, Document>,
}

/// The path of a document, and whether it is a revision.
///
/// A URI of another scheme than `file` is a revision if it has a query, as those of Git do, or names a file on disk.
/// Otherwise it is a file of a virtual file system. A revision, and a document without a path, get a name that no
/// file has, in the folder that the URI names, if any, so that it can import.
fn locate(disk: &dyn Disk, uri: &Url) -> (PathBuf, bool) {
    if let Some(path) = disk.path_of(uri) {
        return (path, false);
    }
    let named = Url::parse(&format!("file://{}", uri.path())).ok().filter(|_| uri.path().starts_with('/'));
    let own_name = PathBuf::from(uri.as_str().replace(['/', '\\'], "%2F"));
    match named.and_then(|named| disk.path_of(&named)) {
        None => (own_name, false),
        Some(path) if uri.scheme() == "untitled" => (path.with_file_name(own_name), false),
        Some(path) if uri.query().is_some() || disk.stamp(&path).is_some() => (path.with_file_name(own_name), true),
        Some(path) => (path, false),
    }
}

/// The part of `old` that differs from `new`, and the length of what stands for it there.
fn difference(old: &str, new: &str) -> (TextRange, TextSize) {
    let shared = |(old, new): (char, char)| (old == new).then(|| TextSize::of(old));
    let start: TextSize = old.chars().zip(new.chars()).map_while(shared).sum();
    let (old, new) = (&old[start.into()..], &new[start.into()..]);
    let end: TextSize = old.chars().rev().zip(new.chars().rev()).map_while(shared).sum();
    (TextRange::at(start, TextSize::of(old) - end), TextSize::of(new) - end)
}

impl Document {
    pub fn view(&self) -> Vec<TextRange> {
        self.attention.view.iter().map(|range| convert::text_range(self.file.lines(), *range)).collect()
    }

    pub fn identifier(&self) -> OptionalVersionedTextDocumentIdentifier {
        OptionalVersionedTextDocumentIdentifier::new(self.uri.clone(), self.version)
    }
}

/// A workspace in which all the paths of one file are one.
pub(crate) fn workspace_on(disk: Arc<dyn Disk>) -> Workspace {
    Workspace::with_naming(move |path| disk.real(path))
}

impl Documents {
    pub fn new(disk: Arc<dyn Disk>) -> Documents {
        let imports = Imports { disk: disk.clone(), stamps: FxHashMap::default() };
        let store = Store { workspace: workspace_on(disk.clone()), buffers: Vec::new(), imports };
        Documents { disk, store: Mutex::new(store), snapshots: DashMap::new() }
    }

    /// Whether `document` has not changed since.
    pub fn is_current(&self, document: &Document) -> bool {
        self.snapshots.get(&document.uri).is_some_and(|now| Arc::ptr_eq(&now.file, &document.file))
    }

    pub fn get(&self, uri: &Url) -> Option<Document> {
        self.snapshots.get(uri).map(|document| document.clone())
    }

    pub fn all(&self) -> Vec<Document> {
        self.snapshots.iter().map(|document| document.clone()).collect()
    }

    pub fn counters(&self) -> Counters {
        self.store.lock().workspace.counters()
    }

    /// The open document that has the text of the file at `real_path`.
    pub fn at(&self, real_path: &Path) -> Option<Document> {
        let store = self.store.lock();
        self.get(&store.buffers[Store::latest(&store.buffers, real_path)?].uri)
    }

    pub fn attend<T>(&self, uri: &Url, change: impl FnOnce(&mut Attention) -> T) -> Option<T> {
        self.snapshots.get_mut(uri).map(|mut document| change(&mut document.attention))
    }

    /// [`Documents::attend`] for a change that holds offsets in `document`. It is dropped if that has been edited since.
    pub fn attend_unless_edited(&self, document: &Document, change: impl FnOnce(&mut Attention)) {
        let store = self.store.lock();
        if store.buffers.iter().any(|buffer| buffer.uri == document.uri && buffer.version == document.version) {
            self.attend(&document.uri, change);
        }
    }

    /// This and the other changes return the documents whose analysis is new.
    pub fn open(&self, uri: Url, version: i32, text: String) -> Vec<Url> {
        let (mut store, (path, is_revision)) = (self.store.lock(), locate(&*self.disk, &uri));
        let real_path = store.workspace.name(&path);
        store.take(&uri);
        store.put(Buffer { uri, version, text, path, real_path, is_revision });
        self.analyse(&mut store)
    }

    pub fn change(&self, uri: &Url, version: i32, changes: Vec<TextDocumentContentChangeEvent>) -> Vec<Url> {
        let store = &mut *self.store.lock();
        let Some(mut buffer) = store.take(uri) else { return Vec::new() };
        buffer.version = version;
        let (mut edited, mut lines): (Option<TextSize>, _) = (None, None);
        for change in changes {
            // Clients send many changes last first. The index holds for all that is before the earliest.
            let holds =
                |(_, valid): &(Lines, _)| change.range.is_some_and(|range| range.start.max(range.end).line < *valid);
            let (index, _) = lines.take().filter(holds).unwrap_or_else(|| (Lines::new(&buffer.text), 0));
            let whole = TextRange::up_to(TextSize::of(&buffer.text));
            let range = change.range.map_or(whole, |range| convert::text_range(&index, range));
            let (replaced, length) = match change.range {
                Some(_) => (range, TextSize::of(&change.text)),
                None => difference(&buffer.text, &change.text),
            };
            self.attend(uri, |attention| attention.follow_edit(replaced, length));
            buffer.text.replace_range(std::ops::Range::<usize>::from(range), &change.text);
            edited = change.range.map(|_| range.start());
            let valid = index.line(range.start());
            lines = Some((index, valid));
        }
        store.put(buffer);
        self.attend(uri, |attention| attention.edited = edited);
        self.analyse(store)
    }

    pub fn close(&self, uri: &Url) -> Vec<Url> {
        let store = &mut *self.store.lock();
        self.snapshots.remove(uri);
        if let Some(Buffer { real_path, .. }) = store.take(uri) {
            match Store::latest(&store.buffers, &real_path).map(|latest| &store.buffers[latest]) {
                Some(Buffer { path, text, .. }) => store.workspace.set_text(path, text),
                None => store.workspace.reload(&real_path, &mut |path| store.imports.load(path)),
            }
        }
        self.analyse(store)
    }

    /// Reads again the imported files that `touched` names, or whose size or time has changed.
    pub fn check_disk(&self, touched: &[Url]) -> Vec<Url> {
        let touched: Vec<PathBuf> = touched.iter().map(|uri| self.disk.real(&locate(&*self.disk, uri).0)).collect();
        let store = &mut *self.store.lock();
        let stale = store
            .imports
            .stamps
            .iter()
            .filter(|(path, stamp)| touched.contains(path) || self.disk.stamp(path) != **stamp);
        let stale: Vec<PathBuf> = stale.map(|(path, _)| path.clone()).collect();
        stale.iter().for_each(|path| store.workspace.reload(path, &mut |path| store.imports.load(path)));
        if stale.is_empty() { Vec::new() } else { self.analyse(store) }
    }

    fn analyse(&self, store: &mut Store) -> Vec<Url> {
        let mut changed = Vec::new();
        for index in 0..store.buffers.len() {
            let Some(file) = store.analyse(index) else { continue };
            let Buffer { ref uri, version, is_revision, .. } = store.buffers[index];
            let old = self.get(uri);
            if old.as_ref().is_none_or(|old| !Arc::ptr_eq(&old.file, &file) || old.version != version) {
                let attention = old.map(|old| old.attention).unwrap_or_default();
                self.snapshots
                    .insert(uri.clone(), Document { uri: uri.clone(), version, file, attention, is_revision });
                changed.push(uri.clone());
            }
        }
        store.workspace.retain(store.buffers.iter().map(|buffer| &*buffer.real_path));
        store.imports.stamps.retain(|path, _| store.workspace.contains(path));
        changed
    }
}
