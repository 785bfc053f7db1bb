//! Files that import each other, analysed once or kept across edits.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use crate::{Counters, File, Load};

/// Analyses one text, with `load` for the files that it imports.
pub fn analyse(path: &Path, text: &str, load: Load) -> Arc<File> {
    Arc::new(File::new(fo_analyzer::analyse(path, text, load), None))
}

/// Analyses a text that has no folder, so that its imports fail.
pub fn analyse_text(text: &str) -> Arc<File> {
    Arc::new(File::new(fo_analyzer::analyse_text(text), None))
}

#[derive(Default)]
pub struct Workspace {
    internal: fo_analyzer::Workspace,
    /// The last snapshot that was handed out for each path.
    files: HashMap<Arc<Path>, Arc<File>>,
}

impl Workspace {
    pub fn counters(&self) -> Counters {
        self.internal.counters()
    }

    pub fn set_text(&mut self, path: &Path, text: &str) {
        self.internal.set_text(path, text);
    }

    /// Loads a file again after it changed on disk.
    pub fn reload(&mut self, path: &Path, load: Load) {
        self.internal.reload(path, load);
    }

    /// Loads every known file again. Items that have not changed keep their analysis.
    pub fn reload_all(&mut self, load: Load) {
        self.internal.reload_all(load);
    }

    /// Whether the file is set or was asked for, even in vain.
    pub fn contains(&self, path: &Path) -> bool {
        self.internal.contains(path)
    }

    /// Forgets every file but `roots` and those that they import.
    pub fn retain<'a>(&mut self, roots: impl IntoIterator<Item = &'a Path>) {
        self.internal.retain(roots);
        self.files.retain(|path, _| self.internal.contains(path));
    }

    /// The analysis of the file at `path`. It is the same `Arc` for as long as neither the file nor
    /// anything that it imports changes.
    pub fn file(&mut self, path: &Path, load: Load) -> Result<Arc<File>, String> {
        let internal = self.internal.file(path, load)?;
        let file = match self.files.get(internal.path()) {
            Some(last) if Arc::ptr_eq(last.internal(), &internal) => last.clone(),
            last => Arc::new(File::new(internal, last.map(|last| &**last))),
        };
        self.files.insert(file.path().clone(), file.clone());
        Ok(file)
    }
}
