//! The machine's own file system.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use fo_parser::{DecodeError, MAX_FILE_BYTES};
use tempfile::TempDir;
use tower_lsp::lsp_types::Url;
use walkdir::{DirEntry, WalkDir};

use crate::disk::{Disk, Found, Stamp, is_skipped};

/// A search for `.fo` files looks at no more entries than this in one folder.
const MOST_ENTRIES: usize = 200_000;

#[derive(Default)]
pub(super) struct FileSystem {
    temporary: Mutex<Option<TempDir>>,
}

impl Disk for FileSystem {
    fn path_of(&self, uri: &Url) -> Option<PathBuf> {
        uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
    }

    fn uri_of(&self, path: &Path) -> Option<Url> {
        Url::from_file_path(path).ok()
    }

    fn stamp(&self, path: &Path) -> Option<Stamp> {
        fs::metadata(path).ok().map(|metadata| Stamp::of((metadata.len(), metadata.modified().ok())))
    }

    fn read(&self, path: &Path) -> Result<String, String> {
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

    fn find(&self, folder: &Path) -> Found {
        let wanted = |entry: &DirEntry| entry.depth() == 0 || !is_skipped(entry.file_name());
        let mut entries = WalkDir::new(folder).follow_links(true).into_iter().filter_entry(wanted);
        let paths = entries.by_ref().take(MOST_ENTRIES).flatten().map(DirEntry::into_path);
        let files = paths.filter(|path| path.extension().is_some_and(|extension| extension == "fo")).collect();
        Found { files, is_complete: entries.next().is_none() }
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        let name = |entry: fs::DirEntry| {
            let name = entry.file_name().into_string().ok().filter(|name| !is_skipped(name.as_ref()))?;
            if entry.path().is_dir() { Some(name + "/") } else { name.ends_with(".fo").then_some(name) }
        };
        fs::read_dir(folder).into_iter().flatten().take(MOST_ENTRIES).flatten().filter_map(name).collect()
    }

    fn canonical(&self, path: &Path) -> Option<PathBuf> {
        fs::canonicalize(path).ok()
    }

    fn write_temporary(&self, name: &str, text: &str) -> io::Result<PathBuf> {
        let mut temporary = self.temporary.lock().unwrap_or_else(PoisonError::into_inner);
        let folder = match temporary.take() {
            Some(folder) => temporary.insert(folder),
            None => temporary.insert(tempfile::Builder::new().prefix("fo-").tempdir()?),
        };
        let path = folder.path().join(name);
        fs::write(&path, text).map(|()| path)
    }

    fn remove_temporary(&self) {
        self.temporary.lock().unwrap_or_else(PoisonError::into_inner).take();
    }
}
