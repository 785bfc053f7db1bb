//! The files that a rename or a search must cover: the open ones, and those in the folders around them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use fo_analyzer::{File, Workspace};
use parking_lot::Mutex;

use crate::disk::{Disk, is_searched};
use crate::documents::{Document, workspace_on};

pub(crate) struct Project {
    disk: Arc<dyn Disk>,
    /// As the client spells them.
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
}

impl Project {
    pub fn new(disk: Arc<dyn Disk>) -> Project {
        Project { workspace: Mutex::new(workspace_on(disk.clone())), folders: Mutex::default(), disk }
    }

    /// The files around the real path `origin`, if a search has one on disk, and around the `open` documents.
    pub fn files(&self, open: &[Document], origin: Option<&Path>) -> Files {
        let current = open.iter().filter(|document| !document.is_revision);
        let open: BTreeMap<&Path, &Document> = current.map(|it| (&**it.file.path(), it)).collect();
        let on_disk =
            open.iter().filter(|(_, document)| self.disk.path_of(&document.uri).is_some()).map(|(path, _)| *path);
        let starts: Vec<&Path> = origin.into_iter().chain(on_disk).collect();
        let folders: Vec<PathBuf> = self.folders.lock().iter().map(|folder| self.disk.real(folder)).collect();

        let (mut paths, mut unfinished) = (BTreeSet::new(), None);
        for root in roots(&*self.disk, folders, &starts) {
            let found = self.disk.find(&root);
            paths
                .extend(found.files.iter().map(|path| self.disk.real(path)).filter(|path| !open.contains_key(&**path)));
            unfinished = unfinished.or((!found.is_complete).then_some(root));
        }

        let mut read = |path: &Path| match open.get(path) {
            Some(document) => Ok(document.file.text().to_owned()),
            None => self.disk.load(path),
        };
        let mut workspace = self.workspace.lock();
        workspace.retain(paths.iter().map(PathBuf::as_path));
        workspace.reload_all(&mut read);
        let closed = paths.iter().filter_map(|path| workspace.file(path, &mut read).ok());
        Files { all: open.values().map(|document| document.file.clone()).chain(closed).collect(), unfinished }
    }
}

/// The user's folders and, for each file outside them, its own folder and its repository.
fn roots(disk: &dyn Disk, mut folders: Vec<PathBuf>, files: &[&Path]) -> Vec<PathBuf> {
    for folder in files.iter().filter(|file| file.has_root()).filter_map(|file| file.parent()) {
        if !folders.iter().any(|known| is_searched(known, folder)) {
            let repository = folder.ancestors().skip(1).find(|above| disk.stamp(&above.join(".git")).is_some());
            folders.extend([folder].into_iter().chain(repository).map(Path::to_owned));
        }
    }
    folders
}
