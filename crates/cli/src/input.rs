//! From arguments to analysed files and their queries.

use std::collections::HashMap;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use fo_analyzer::{File, Item, Severity, Workspace};
use fo_parser::{DecodeError, Decoded, MAX_FILE_BYTES};
use walkdir::WalkDir;

use crate::args::Selection;
use crate::output::Output;
use crate::{Status, snippet};

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// `arguments`, with each folder replaced by the `.fo` files under it. Hidden entries are skipped.
pub fn files(arguments: &[PathBuf], output: &mut Output) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for argument in arguments {
        if is_stdin(argument) || !argument.is_dir() {
            files.push(argument.clone());
            continue;
        }
        let before = files.len();
        let walk = WalkDir::new(argument).sort_by_file_name().into_iter();
        for entry in
            walk.filter_entry(|entry| entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.'))
        {
            let path = output.recover(entry.map_err(|error| error.to_string())).map(walkdir::DirEntry::into_path);
            files.extend(path.filter(|path| path.extension().is_some_and(|it| it == "fo") && !path.is_dir()));
        }
        if files.len() == before {
            output.error(Status::Unusable, &format!("there is no .fo file in {}", argument.display()));
        }
    }
    files
}

fn decode(source: impl Read) -> Result<Decoded, String> {
    let mut bytes = Vec::new();
    source.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(|error| error.to_string())?;
    fo_parser::decode(&bytes).map_err(|error| error.to_string())
}

fn decode_file(path: &Path) -> Result<Decoded, String> {
    let file = std::fs::File::open(path).map_err(|error| error.to_string())?;
    if file.metadata().is_ok_and(|metadata| metadata.len() > MAX_FILE_BYTES as u64) {
        return Err(DecodeError::TooLarge.to_string());
    }
    decode(file)
}

fn noted(decoded: Decoded, path: &Path, output: &mut Output) -> Decoded {
    if let Some(note) = decoded.encoding.note() {
        output.note(&format!("{}: {note}", path.display()));
    }
    decoded
}

pub fn read(path: &Path, output: &mut Output) -> Result<Decoded, String> {
    let decoded = if is_stdin(path) { decode(std::io::stdin().lock()) } else { decode_file(path) };
    Ok(noted(decoded.map_err(|why| format!("cannot read {}: {why}", path.display()))?, path, output))
}

/// A workspace in which a file with several paths goes by the first: one of `arguments`, or else that of an import.
pub fn workspace(arguments: &[PathBuf]) -> Workspace {
    let names: Mutex<HashMap<PathBuf, PathBuf>> = Mutex::default();
    let name = move |path: &Path| match std::fs::canonicalize(path) {
        Ok(real) => names.lock().unwrap_or_else(PoisonError::into_inner).entry(real).or_insert(path.into()).clone(),
        Err(_) => path.into(),
    };
    arguments.iter().for_each(|argument| _ = name(argument));
    Workspace::with_naming(name)
}

/// Files that one `workspace` analyses share the work on their imports.
pub fn analyse(path: &Path, workspace: &mut Workspace, output: &mut Output) -> Result<Arc<File>, String> {
    workspace.set_text(path, &read(path, output)?.text);
    workspace.file(path, &mut |imported| match std::fs::metadata(imported) {
        // Opening a pipe or a terminal would wait for ever.
        Ok(metadata) if !metadata.is_file() => Err("it is not an ordinary file".to_owned()),
        _ => Ok(noted(decode_file(imported)?, imported, output).text),
    })
}

/// The line on which an item starts, counted from 1.
pub fn line(file: &File, item: &Item) -> u32 {
    file.lines().line(item.range().start()) + 1
}

/// Whether `item` is the query that `--query` asks for, by its name or one of its lines.
pub fn is_wanted(file: &File, item: &Item, wanted: Option<&str>) -> bool {
    let lines = || line(file, item)..=file.lines().line(item.range().end()) + 1;
    wanted.is_none_or(|wanted| {
        item.name() == Some(&fo_parser::name(wanted)) || wanted.parse().is_ok_and(|number| lines().contains(&number))
    })
}

pub fn no_such_query<'a>(wanted: &str, files: impl IntoIterator<Item = &'a File>) -> String {
    let names = files.into_iter().flat_map(File::queries).filter_map(|item| Some(item.name()?.as_str()));
    let hint = fo_analyzer::closest(wanted, names).map(|name| format!("; did you mean `{name}`?"));
    format!("no query has the name or line `{wanted}`{}", hint.unwrap_or_default())
}

/// A file and its chosen queries, broken ones included. Its errors go to standard error.
pub fn select(selection: &Selection, output: &mut Output) -> Result<(Arc<File>, Vec<Item>), String> {
    let file = analyse(&selection.file, &mut workspace(&[]), output)?;
    for error in file.diagnostics().iter().filter(|diagnostic| diagnostic.severity() == Severity::Error) {
        output.raise(Status::Failed);
        output.complain(&snippet::diagnostic(&file, error, output.error_palette));
    }
    let wanted = selection.query.as_deref();
    let items: Vec<Item> = file.queries().filter(|item| is_wanted(&file, item, wanted)).cloned().collect();
    match wanted {
        Some(wanted) if items.is_empty() => Err(no_such_query(wanted, [&*file])),
        _ => Ok((file, items)),
    }
}
