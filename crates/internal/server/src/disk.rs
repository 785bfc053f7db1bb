//! The files that are not open in the editor.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use fo_parser::{DecodeError, MAX_FILE_BYTES};
use walkdir::{DirEntry, WalkDir};

/// A search for `.fo` files looks at no more entries than this in one folder.
const MOST_ENTRIES: usize = 200_000;

/// What changes when a file does; `None` for one that is not there.
pub(crate) type Stamp = Option<(u64, Option<SystemTime>)>;

pub(crate) fn stamp(path: &Path) -> Stamp {
    fs::metadata(path).ok().map(|metadata| (metadata.len(), metadata.modified().ok()))
}

pub(crate) fn read(path: &Path) -> Result<String, String> {
    if !path.is_absolute() {
        return Err("this document has no folder yet, so save it first".into());
    }
    let metadata = fs::metadata(path).map_err(|error| error.to_string())?;
    // Reading a pipe or a device might never end.
    if !metadata.is_file() {
        return Err("it is not a regular file".into());
    } else if metadata.len() > MAX_FILE_BYTES as u64 {
        return Err(DecodeError::TooLarge.to_string());
    }
    let bytes = fs::read(path).map_err(|error| error.to_string())?;
    fo_parser::decode(&bytes).map(|decoded| decoded.text).map_err(|error| error.to_string())
}

/// The `.fo` files under `folder`, hidden folders and build output aside.
pub(crate) fn find(folder: &Path) -> Found {
    let wanted = |entry: &DirEntry| entry.depth() == 0 || !is_skipped(entry.file_name());
    let mut entries = WalkDir::new(folder).follow_links(true).into_iter().filter_entry(wanted);
    let paths = entries.by_ref().take(MOST_ENTRIES).flatten().map(DirEntry::into_path);
    let files = paths.filter(|path| path.extension().is_some_and(|extension| extension == "fo")).collect();
    Found { files, is_complete: entries.next().is_none() }
}

fn is_skipped(name: &OsStr) -> bool {
    name.to_str().is_some_and(|name| name.starts_with('.') || name == "target" || name == "node_modules")
}

/// Whether a search from `root` looks into `folder`.
pub(crate) fn is_searched(root: &Path, folder: &Path) -> bool {
    folder.strip_prefix(root).is_ok_and(|below| !below.iter().any(is_skipped))
}

pub(crate) struct Found {
    pub files: Vec<PathBuf>,
    /// False if the folder is too large to search whole.
    pub is_complete: bool,
}

/// The one name of the file at `path`: without symbolic links, and in the letter case that it has on disk.
pub(crate) fn real(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| in_real_folder(path))
}

/// [`real`] for all of `path` but its last part, which may be a link or not exist.
pub(crate) fn in_real_folder(path: &Path) -> PathBuf {
    match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) if path.is_absolute() => real(folder).join(name),
        _ => path.to_owned(),
    }
}

/// `real_path` by way of the nearest folder that holds it, among `models` and the folders above them.
pub(crate) fn spelt_like(models: &[PathBuf], real_path: &Path) -> PathBuf {
    let folders = models.iter().flat_map(|model| model.ancestors()).filter(|folder| folder.is_absolute());
    let ways = folders.filter_map(|folder| Some((folder, real_path.strip_prefix(real(folder)).ok()?)));
    match ways.min_by_key(|(_, rest)| rest.components().count()) {
        Some((folder, rest)) => folder.components().chain(rest.components()).collect(),
        None => real_path.to_owned(),
    }
}
