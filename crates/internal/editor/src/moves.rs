//! Keeps `import` items right when files move.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use fo_analyzer::{File, Item};
use fo_parser::Edit;

/// The edits to the imports of `file`, once every file is where `moved` says. That gives `None` for one that stays.
pub fn imports_after_move(file: &File, moved: &dyn Fn(&Path) -> Option<PathBuf>) -> Vec<Edit> {
    let destination = |path: &Path| moved(path).unwrap_or_else(|| path.to_owned());
    let importer = destination(file.path());
    let update = |item: &Item| {
        let (token, old_target) = (item.syntax().ast().path()?, file.imported_path(item)?);
        let is_absolute = Path::new(token.text().trim_matches('"')).has_root();
        let written = |importer: &Path, target: &Path| {
            if is_absolute { Some(target.to_owned()) } else { pathdiff::diff_paths(target, importer.parent()?) }
        };
        let path = written(&importer, &destination(old_target))?;
        let text = path.to_str()?.replace(MAIN_SEPARATOR, "/");
        // The language has no way to write these in a path.
        let is_writable = !text.contains(['"', '\n', '\r']);
        (is_writable && path != written(file.path(), old_target)?)
            .then(|| Edit::replace(token.text_range() + item.start(), format!("\"{text}\"")))
    };
    file.items().iter().filter_map(update).collect()
}
