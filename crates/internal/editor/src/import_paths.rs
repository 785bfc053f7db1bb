//! The path of an `import`: its completion, and the nearest one that exists.

use std::path::Path;

use fo_analyzer::{Code, Diagnostic, File, closest};
use fo_parser::{Edit, Fix, Kind, TextRange, TextSize};

use crate::cursor::item_at;
use crate::{Completion, CompletionKind};

/// Gives the names of the `.fo` files in a folder, and those of its folders with a `/` at their end.
pub type ListFolder<'a> = &'a dyn Fn(&Path) -> Vec<String>;

/// The entries that an import may name in the folder `written`, which counts from that of `file`.
fn entries(file: &File, written: &str, list: ListFolder) -> Vec<String> {
    let folder = file.path().parent().unwrap_or(file.path()).join(written);
    let mut names = list(&folder);
    names.retain(|name| folder.join(name) != **file.path() && !name.contains(['"', '\n', '\r']));
    names.sort();
    names
}

/// The files and folders that may be written at `offset`, and the range that they replace. `None` outside a path.
pub fn import_completions(file: &File, offset: TextSize, list: ListFolder) -> Option<(TextRange, Vec<Completion>)> {
    let (item, within) = item_at(file, offset).filter(|(item, _)| item.syntax().kind() == Kind::ImportItem)?;
    let before = &file.text()[TextRange::new(item.range().start().min(offset), offset)];
    let typed = before.split_once('"').map(|(_, typed)| typed).filter(|typed| !typed.contains(['"', '\n', '\r']))?;
    let (folder, name) = typed.split_at(typed.rfind('/').map_or(0, |slash| slash + 1));
    let closing_quote = item.syntax().ast().path().map_or(within, |path| path.text_range().end() - TextSize::of('"'));
    let range = TextRange::new(offset - TextSize::of(name), closing_quote.max(within) + item.start());
    let completion = |name: String| {
        let detail = if name.ends_with('/') { "folder" } else { "file" };
        Completion::new(CompletionKind::Constant, name, detail)
    };
    Some((range, entries(file, folder, list).into_iter().map(completion).collect()))
}

/// For each import in `range` that names no file, the fix that names the nearest.
pub fn import_fixes<'a>(file: &'a File, range: TextRange, list: ListFolder) -> Vec<(&'a Diagnostic, Fix)> {
    let failed =
        file.diagnostics().iter().filter(|it| it.code == Code::ImportFailed && it.range.intersect(range).is_some());
    let fix = |diagnostic: &'a Diagnostic| {
        let written = file.text()[diagnostic.range].trim_matches('"');
        let path = nearest(file, written, list).filter(|path| path != written)?;
        Some((diagnostic, Fix::new(format!("Import `{path}`"), Edit::replace(diagnostic.range, format!("\"{path}\"")))))
    };
    failed.filter_map(fix).collect()
}

fn nearest(file: &File, written: &str, list: ListFolder) -> Option<String> {
    let mut path = String::new();
    for part in written.replace('\\', "/").split_inclusive('/') {
        let (stem, ending) = match part.strip_suffix('/') {
            Some(folder) => (folder, "/"),
            None => (part.rsplit_once('.').map_or(part, |(stem, _)| stem), ".fo"),
        };
        let names = entries(file, &path, list);
        let stems = || names.iter().filter_map(|name| name.strip_suffix(ending));
        let is_there = matches!(part, "/" | "./" | "../") || stems().any(|it| it == stem);
        path = format!("{path}{}{ending}", if is_there { stem } else { closest(stem, stems())? });
    }
    Some(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn list(folder: &Path) -> Vec<String> {
        let names: &[&str] = match folder.to_str().unwrap().trim_end_matches('/') {
            "/course" => &["main.fo", "lists.fo", "games/"],
            "/course/games" => &["nim.fo"],
            _ => &[],
        };
        names.iter().map(|name| name.to_string()).collect()
    }

    fn analysed(text: &str) -> std::sync::Arc<File> {
        fo_analyzer::analyse(Path::new("/course/main.fo"), text, &mut |_| Err("no such file".into()))
    }

    #[test]
    fn completes_the_part_under_the_cursor() {
        let completed = |marked: &str| {
            let text = marked.replace("$0", "");
            let (range, found) = import_completions(&analysed(&text), TextSize::new(marked.find("$0")? as u32), &list)?;
            Some(found.iter().map(|it| Edit::apply(&text, &[Edit::replace(range, &it.text)])).collect::<Vec<_>>())
        };
        assert_eq!(completed("import \"l$0x.fo\";").unwrap(), ["import \"games/\";", "import \"lists.fo\";"]);
        assert_eq!(completed("import \"games/$0").unwrap(), ["import \"games/nim.fo"]);
        assert_eq!([completed("import $0"), completed("import \"a\"$0;"), completed("solve \"$0")], [None, None, None]);
    }

    #[test]
    fn mends_a_mistyped_path() {
        let mended = |path: &str| {
            let file = analysed(&format!("import \"{path}\";"));
            import_fixes(&file, TextRange::up_to(TextSize::of(file.text())), &list).pop().map(|(_, fix)| fix.title)
        };
        for path in ["lsits.fo", "lists", "Lists.fo", "lists.pl"] {
            assert_eq!(mended(path).as_deref(), Some("Import `lists.fo`"));
        }
        assert_eq!(mended("game\\nim.fo").as_deref(), Some("Import `games/nim.fo`"));
        assert_eq!([mended("other.fo"), mended("mian.fo"), mended("lists.fo")], [None, None, None]);
    }
}
