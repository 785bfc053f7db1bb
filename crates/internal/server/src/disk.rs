//! The files that are not open in the editor.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};

use tower_lsp::lsp_types::Url;

pub trait Disk: Send + Sync + RefUnwindSafe {
    /// The path of the file that `uri` names, if it is on this disk.
    fn path_of(&self, uri: &Url) -> Option<PathBuf>;

    fn uri_of(&self, path: &Path) -> Option<Url>;

    /// `None` for a file that is not there.
    fn stamp(&self, path: &Path) -> Option<Stamp>;

    /// The text of a file, or why it cannot be had.
    fn read(&self, path: &Path) -> Result<String, String>;

    /// The `.fo` files under `folder`, hidden folders and build output aside.
    fn find(&self, folder: &Path) -> Found;

    /// The names of the `.fo` files in `folder`, and those of its folders with a `/` at their end.
    fn list(&self, folder: &Path) -> Vec<String> {
        let entry = |file: &PathBuf| {
            let mut parts = file.strip_prefix(folder).ok()?.iter();
            Some(format!("{}{}", parts.next()?.to_str()?, if parts.next().is_some() { "/" } else { "" }))
        };
        self.find(folder).files.iter().filter_map(entry).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// `path` without symbolic links and in the letter case that it has on disk, if that can be told.
    fn canonical(&self, _path: &Path) -> Option<PathBuf> {
        None
    }

    /// Writes a file for the client to open. It lasts until [`Disk::remove_temporary`].
    fn write_temporary(&self, _name: &str, _text: &str) -> io::Result<PathBuf> {
        Err(io::Error::other("this server cannot write files"))
    }

    fn remove_temporary(&self) {}
}

/// What changes when a file does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp(u64);

impl Stamp {
    pub fn of(traits: impl Hash) -> Stamp {
        let mut hasher = DefaultHasher::new();
        traits.hash(&mut hasher);
        Stamp(hasher.finish())
    }
}

pub struct Found {
    pub files: Vec<PathBuf>,
    /// False if the folder is too large to search whole.
    pub is_complete: bool,
}

impl dyn Disk {
    /// [`Disk::read`] for the path of an import, which has no root if the importer has none.
    pub(crate) fn load(&self, path: &Path) -> Result<String, String> {
        if path.has_root() { self.read(path) } else { Err("this document has no folder yet, so save it first".into()) }
    }

    /// [`Disk::list`] for a folder that an import names.
    pub(crate) fn entries(&self, folder: &Path) -> Vec<String> {
        if folder.has_root() { self.list(folder) } else { Vec::new() }
    }

    /// The one name of the file at `path`, as far as it exists.
    pub(crate) fn real(&self, path: &Path) -> PathBuf {
        self.canonical(path).unwrap_or_else(|| self.in_real_folder(path))
    }

    /// The real name for all of `path` but its last part, which may be a link or not exist.
    pub(crate) fn in_real_folder(&self, path: &Path) -> PathBuf {
        match (path.parent(), path.file_name()) {
            (Some(folder), Some(name)) if path.has_root() => self.real(folder).join(name),
            _ => path.to_owned(),
        }
    }

    /// `real_path` by way of the nearest folder that holds it, among `models` and the folders above them.
    pub(crate) fn spelt_like(&self, models: &[PathBuf], real_path: &Path) -> PathBuf {
        let folders = models.iter().flat_map(|model| model.ancestors()).filter(|folder| folder.has_root());
        let ways = folders.filter_map(|folder| Some((folder, real_path.strip_prefix(self.real(folder)).ok()?)));
        match ways.min_by_key(|(_, rest)| rest.components().count()) {
            Some((folder, rest)) => folder.components().chain(rest.components()).collect(),
            None => real_path.to_owned(),
        }
    }
}

pub(crate) fn is_skipped(name: &OsStr) -> bool {
    name.to_str().is_some_and(|name| name.starts_with('.') || name == "target" || name == "node_modules")
}

/// Whether a search from `root` looks into `folder`.
pub fn is_searched(root: &Path, folder: &Path) -> bool {
    folder.strip_prefix(root).is_ok_and(|below| !below.iter().any(is_skipped))
}
