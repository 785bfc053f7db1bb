//! The open documents and their analyses.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use dashmap::DashMap;
use fo_analyzer::{Counters, File, Workspace};
use fo_core::Name;
use fo_parser::{Lines, TextRange, TextSize};
use parking_lot::Mutex;
use rustc_hash::{FxHashMap, FxHashSet};
use tower_lsp::lsp_types::{OptionalVersionedTextDocumentIdentifier, Range, TextDocumentContentChangeEvent, Url};

use crate::{convert, disk};

/// One version of an open document.
#[derive(Clone)]
pub(crate) struct Document {
    pub uri: Url,
    pub version: i32,
    pub file: Arc<File>,
    pub attention: Attention,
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
}

impl Attention {
    /// Follows the replacement of `range` by a text of this `length`.
    fn follow_edit(&mut self, range: TextRange, length: TextSize) {
        let is_deleted = |offset: &TextSize| length == 0.into() && range.contains(*offset);
        self.lensed.retain(|offset| !is_deleted(offset));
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
}

#[derive(Default)]
struct Store {
    workspace: Workspace,
    buffers: FxHashMap<PathBuf, Buffer>,
    /// The imported files that were read from disk, as they were then.
    stamps: FxHashMap<PathBuf, disk::Stamp>,
}

#[derive(Default)]
pub(crate) struct Documents {
    store: Mutex<Store>,
    snapshots: DashMap<Url, Document>,
}

/// The path under which a document is analysed. One that is no file gets a name that no file has, in the
/// folder that its URI names, if any, so that it can import.
fn path_of(uri: &Url) -> PathBuf {
    if let Some(path) = file_path(uri) {
        return path;
    }
    let named = Url::parse(&format!("file://{}", uri.path())).ok().filter(|_| uri.path().starts_with('/'));
    let folder = named.and_then(|named| Some(named.to_file_path().ok()?.parent()?.to_owned())).unwrap_or_default();
    folder.join(uri.as_str().replace(['/', '\\'], "%2F"))
}

pub(crate) fn file_path(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}

impl Document {
    /// Whether it is some version of a file, as one side of a diff is, rather than the file itself.
    pub fn is_revision(&self) -> bool {
        !matches!(self.uri.scheme(), "file" | "untitled") && self.file.path().is_absolute()
    }

    pub fn view(&self) -> Vec<TextRange> {
        self.attention.view.iter().map(|range| convert::text_range(self.file.lines(), *range)).collect()
    }

    pub fn identifier(&self) -> OptionalVersionedTextDocumentIdentifier {
        OptionalVersionedTextDocumentIdentifier::new(self.uri.clone(), self.version)
    }
}

impl Documents {
    pub fn get(&self, uri: &Url) -> Option<Document> {
        self.snapshots.get(uri).map(|document| document.clone())
    }

    pub fn all(&self) -> Vec<Document> {
        self.snapshots.iter().map(|document| document.clone()).collect()
    }

    pub fn counters(&self) -> Counters {
        self.store.lock().workspace.counters()
    }

    /// The URI of a file, as the client wrote it if the file is open, and then its version too.
    pub fn identify(&self, path: &Path) -> Option<OptionalVersionedTextDocumentIdentifier> {
        let open = self.snapshots.iter().find(|document| **document.file.path() == *path).map(|it| it.identifier());
        open.or_else(|| {
            Some(OptionalVersionedTextDocumentIdentifier { uri: Url::from_file_path(path).ok()?, version: None })
        })
    }

    pub fn attend<T>(&self, uri: &Url, change: impl FnOnce(&mut Attention) -> T) -> Option<T> {
        self.snapshots.get_mut(uri).map(|mut document| change(&mut document.attention))
    }

    /// [`Documents::attend`] for a change that holds offsets in `document`. It is dropped if that has been edited since.
    pub fn attend_unless_edited(&self, document: &Document, change: impl FnOnce(&mut Attention)) {
        let store = self.store.lock();
        if store.buffers.get(&path_of(&document.uri)).is_some_and(|buffer| buffer.version == document.version) {
            self.attend(&document.uri, change);
        }
    }

    /// This and the other changes return the documents whose analysis is new.
    pub fn open(&self, uri: Url, version: i32, text: String) -> Vec<Url> {
        let (mut store, path) = (self.store.lock(), path_of(&uri));
        store.workspace.set_text(&path, &text);
        store.stamps.remove(&path);
        store.buffers.insert(path, Buffer { uri, version, text });
        self.analyse(&mut store)
    }

    pub fn change(&self, uri: &Url, version: i32, changes: Vec<TextDocumentContentChangeEvent>) -> Vec<Url> {
        let (store, path) = (&mut *self.store.lock(), path_of(uri));
        let Some(buffer) = store.buffers.get_mut(&path) else { return Vec::new() };
        buffer.version = version;
        let (mut edited, mut lines): (Option<TextSize>, _) = (None, None);
        for change in changes {
            // Clients send many changes last first. The index holds for all that is before the earliest.
            let holds =
                |(_, valid): &(Lines, _)| change.range.is_some_and(|range| range.start.max(range.end).line < *valid);
            let (index, _) = lines.take().filter(holds).unwrap_or_else(|| (Lines::new(&buffer.text), 0));
            let whole = TextRange::up_to(TextSize::of(&buffer.text));
            let range = change.range.map_or(whole, |range| convert::text_range(&index, range));
            buffer.text.replace_range(std::ops::Range::<usize>::from(range), &change.text);
            self.attend(uri, |attention| attention.follow_edit(range, TextSize::of(&change.text)));
            edited = change.range.map(|_| range.start());
            let valid = index.line(range.start());
            lines = Some((index, valid));
        }
        store.workspace.set_text(&path, &buffer.text);
        self.attend(uri, |attention| attention.edited = edited);
        self.analyse(store)
    }

    pub fn close(&self, uri: &Url) -> Vec<Url> {
        let (store, path) = (&mut *self.store.lock(), path_of(uri));
        self.snapshots.remove(uri);
        if store.buffers.remove(&path).is_some() {
            store.workspace.reload(&path, &mut |path| load(&mut store.stamps, path));
        }
        self.analyse(store)
    }

    /// Reads again the imported files that `touched` names, or whose size or time has changed.
    pub fn check_disk(&self, touched: &[Url]) -> Vec<Url> {
        let (store, touched) = (&mut *self.store.lock(), touched.iter().map(path_of).collect::<Vec<_>>());
        let stale = store.stamps.iter().filter(|(path, stamp)| touched.contains(path) || disk::stamp(path) != **stamp);
        let stale: Vec<PathBuf> = stale.map(|(path, _)| path.clone()).collect();
        stale.iter().for_each(|path| store.workspace.reload(path, &mut |path| load(&mut store.stamps, path)));
        if stale.is_empty() { Vec::new() } else { self.analyse(store) }
    }

    fn analyse(&self, store: &mut Store) -> Vec<Url> {
        let mut changed = Vec::new();
        for (path, Buffer { uri, version, .. }) in &store.buffers {
            let Ok(file) = store.workspace.file(path, &mut |path| load(&mut store.stamps, path)) else { continue };
            let old = self.get(uri);
            if old.as_ref().is_none_or(|old| !Arc::ptr_eq(&old.file, &file) || old.version != *version) {
                let attention = old.map(|old| old.attention).unwrap_or_default();
                self.snapshots.insert(uri.clone(), Document { uri: uri.clone(), version: *version, file, attention });
                changed.push(uri.clone());
            }
        }
        store.workspace.retain(store.buffers.keys().map(PathBuf::as_path));
        store.stamps.retain(|path, _| store.workspace.contains(path));
        changed
    }
}

fn load(stamps: &mut FxHashMap<PathBuf, disk::Stamp>, path: &Path) -> Result<String, String> {
    stamps.insert(path.to_owned(), disk::stamp(path));
    disk::read(path)
}
