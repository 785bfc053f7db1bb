//! The files that a rename or a search must cover: the open ones, and those in the folders around them.
//!
//! Symbolic links give a file several paths, and imports are matched by path. So a search spells every path
//! the way that the file it starts from is spelt.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use fo_analyzer::{File, Workspace};
use parking_lot::Mutex;
use tower_lsp::lsp_types::{OptionalVersionedTextDocumentIdentifier, Url};

use crate::disk;
use crate::documents::Document;

#[derive(Default)]
pub(crate) struct Project {
    pub folders: Mutex<BTreeSet<PathBuf>>,
    /// The analyses of the last search. They are made only when a request needs them.
    workspace: Mutex<Workspace>,
}

/// The result of one search.
#[derive(Default)]
pub(crate) struct Files {
    /// The open ones come first.
    pub all: Vec<Arc<File>>,
    /// A folder that was too large to search whole.
    pub unfinished: Option<PathBuf>,
    /// By their real paths.
    open: BTreeMap<PathBuf, Document>,
}

impl Files {
    /// The URI of a file, as the client wrote it if the file is open, and then its version too.
    pub fn identify(&self, path: &Path) -> Option<OptionalVersionedTextDocumentIdentifier> {
        match self.open.get(&disk::real(path)) {
            Some(document) => Some(document.identifier()),
            None => {
                Some(OptionalVersionedTextDocumentIdentifier { uri: Url::from_file_path(path).ok()?, version: None })
            }
        }
    }
}

impl Project {
    /// The files around `origin`, if a search has one, and around the `open` documents.
    pub fn files(&self, open: &[Document], origin: Option<&Path>) -> Files {
        let current = open.iter().filter(|document| !document.is_revision());
        let open: BTreeMap<PathBuf, Document> = current.map(|it| (disk::real(it.file.path()), it.clone())).collect();
        let respell = |path: &Path| origin.and_then(|origin| spelt_like(origin, path)).unwrap_or(path.to_owned());
        let starts: Vec<PathBuf> =
            origin.into_iter().chain(open.values().map(|it| &**it.file.path())).map(respell).collect();
        let folders: Vec<PathBuf> = self.folders.lock().iter().map(|folder| respell(folder)).collect();

        // From each file's real path to the path under which it is analysed.
        let mut paths: BTreeMap<PathBuf, PathBuf> = BTreeMap::new();
        let mut unfinished = None;
        for root in roots(folders, &starts) {
            let found = disk::find(&root);
            found.files.into_iter().for_each(|path| _ = paths.entry(disk::real(&path)).or_insert(path));
            unfinished = unfinished.or((!found.is_complete).then_some(root));
        }
        let mut all = Vec::new();
        for (real, document) in &open {
            let path = respell(document.file.path());
            if *path == **document.file.path() {
                all.push(document.file.clone());
                paths.remove(real);
            } else {
                paths.entry(real.clone()).or_insert(path);
            }
        }

        let mut read = |path: &Path| match open.get(&disk::real(path)) {
            Some(document) => Ok(document.file.text().to_owned()),
            None => disk::read(path),
        };
        let mut workspace = self.workspace.lock();
        workspace.retain(paths.values().map(PathBuf::as_path));
        workspace.reload_all(&mut read);
        all.extend(paths.values().filter_map(|path| workspace.file(path, &mut read).ok()));
        Files { all, unfinished, open }
    }
}

/// The user's folders and, for each file outside them, its own folder and its repository.
fn roots(mut folders: Vec<PathBuf>, files: &[PathBuf]) -> Vec<PathBuf> {
    for folder in files.iter().filter(|file| file.is_absolute()).filter_map(|file| file.parent()) {
        if !folders.iter().any(|known| disk::is_searched(known, folder)) {
            let repository = folder.ancestors().skip(1).find(|above| above.join(".git").exists());
            folders.extend([folder].into_iter().chain(repository).map(Path::to_owned));
        }
    }
    folders
}

/// `path` by way of the nearest folder above `model` that holds it.
fn spelt_like(model: &Path, path: &Path) -> Option<PathBuf> {
    let real = disk::real(path);
    let mut folders = model.ancestors().filter(|folder| folder.is_absolute());
    folders.find_map(|folder| {
        Some(folder.components().chain(real.strip_prefix(disk::real(folder)).ok()?.components()).collect())
    })
}
