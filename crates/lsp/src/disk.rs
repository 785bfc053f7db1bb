//! The files that are not open in the editor.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use fo_syntax::{DecodeError, MAX_FILE_BYTES};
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
    fo_syntax::decode(&bytes).map(|decoded| decoded.text).map_err(|error| error.to_string())
}

/// The `.fo` files at most `depth` levels under `folder`, hidden folders and build output aside.
pub(crate) fn find(folder: &Path, depth: usize) -> impl Iterator<Item = PathBuf> {
    let skipped = |name: &str| name.starts_with('.') || name == "target" || name == "node_modules";
    let wanted = move |entry: &DirEntry| entry.depth() == 0 || !entry.file_name().to_str().is_some_and(skipped);
    let entries = WalkDir::new(folder).max_depth(depth).into_iter().filter_entry(wanted).take(MOST_ENTRIES).flatten();
    entries.map(DirEntry::into_path).filter(|path| path.extension().is_some_and(|extension| extension == "fo"))
}
