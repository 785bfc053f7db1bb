//! The files that the client has handed over, in place of a disk.
//!
//! A `file` URI has its own path. Any other gets a top folder for its scheme and authority, as in `/@vfs@github`.

use std::collections::BTreeMap;
use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};

use fo_server::hosting::{Disk, Found, Stamp, Url, is_searched};
use parking_lot::Mutex;
use percent_encoding::percent_decode_str;

use crate::events::{Emit, Output};

pub(crate) struct Files {
    /// Each text, or why there is none.
    known: Mutex<BTreeMap<PathBuf, Result<String, String>>>,
    emit: Emit,
}

/// Each change is one insertion, so a panic leaves nothing half done.
impl RefUnwindSafe for Files {}

impl Files {
    pub fn new(emit: Emit) -> Files {
        Files { known: Mutex::default(), emit }
    }

    pub fn set(&self, uri: &Url, content: Result<Vec<u8>, String>) {
        let decode = |bytes: Vec<u8>| fo_parser::decode(&bytes).map(|it| it.text).map_err(|error| error.to_string());
        if let Some(path) = self.path_of(uri) {
            self.known.lock().insert(path, content.and_then(decode));
        }
    }
}

impl Disk for Files {
    fn path_of(&self, uri: &Url) -> Option<PathBuf> {
        if !uri.path().starts_with('/') || uri.query().is_some() || uri.scheme() == "untitled" {
            return None;
        }
        let path = percent_decode_str(uri.path()).decode_utf8().ok()?;
        Some(match (uri.scheme(), uri.authority()) {
            ("file", "") => PathBuf::from(&*path),
            (scheme, authority) => PathBuf::from(format!("/@{scheme}@{authority}{path}")),
        })
    }

    fn uri_of(&self, path: &Path) -> Option<Url> {
        let mut parts = path.to_str()?.strip_prefix('/')?.split('/').peekable();
        let top = parts.next_if(|top| top.strip_prefix('@').is_some_and(|rest| rest.contains('@')));
        let (scheme, authority) = top.and_then(|top| top[1..].split_once('@')).unwrap_or(("file", ""));
        let mut uri = Url::parse(&format!("{scheme}://{authority}/")).ok()?;
        uri.path_segments_mut().ok()?.clear().extend(parts);
        Some(uri)
    }

    fn stamp(&self, path: &Path) -> Option<Stamp> {
        // A change is announced, so it need not show here.
        self.known.lock().get(path)?.as_ref().ok().map(|_| Stamp::of(()))
    }

    fn read(&self, path: &Path) -> Result<String, String> {
        if let Some(known) = self.known.lock().get(path) {
            return known.clone();
        }
        let uri = self.uri_of(path).ok_or("it has no address")?;
        (self.emit)(Output::Read { uri: uri.into() });
        self.known.lock().entry(path.to_owned()).or_insert(Err("it has not been read yet".to_owned())).clone()
    }

    fn find(&self, folder: &Path) -> Found {
        let known = self.known.lock();
        let readable = known.iter().filter(|(_, text)| text.is_ok()).map(|(path, _)| path);
        Found { files: readable.filter(|path| is_searched(folder, path)).cloned().collect(), is_complete: true }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;

    #[test]
    fn a_uri_comes_back_from_its_path() {
        let files = Files::new(Arc::new(drop));
        let uris =
            ["file:///home/a%20b/%C3%A9%25.fo", "file:///c:/a.fo", "file://share/a.fo", "vfs://me@github:1/r/a.fo"];
        for uri in uris.map(|uri| Url::parse(uri).unwrap()) {
            assert_eq!(files.uri_of(&files.path_of(&uri).unwrap()), Some(uri));
        }
        for uri in ["untitled:Untitled-1", "untitled:/a.fo", "git:/a.fo?ref"] {
            assert_eq!(files.path_of(&Url::parse(uri).unwrap()), None);
        }
    }
}
