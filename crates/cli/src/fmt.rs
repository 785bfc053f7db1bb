//! `fo fmt`.

use std::io::{self, Write};
use std::path::Path;

use fo_parser::{Edit, Parse};

use crate::args::Fmt;
use crate::output::Output;
use crate::{Status, input};

pub fn run(options: &Fmt, output: &mut Output) -> Result<(), String> {
    for path in input::files(&options.files, output) {
        let outcome = format(&path, options.check, output);
        output.recover(outcome);
    }
    Ok(())
}

fn format(path: &Path, check: bool, output: &mut Output) -> Result<(), String> {
    let decoded = input::read(path, output)?;
    let parse = Parse::new(&decoded.text);
    let broken = parse.items().iter().filter(|item| !item.errors().is_empty()).count();
    if broken > 0 {
        let items = if broken == 1 { "1 item has".to_owned() } else { format!("{broken} items have") };
        let message = format!("{}: {items} syntax errors and stayed as written; `fo check` shows them", path.display());
        output.error(Status::Failed, &message);
    }
    let text = Edit::apply(&decoded.text, &fo_parser::format_edits(&parse));
    let cannot_write = |why: &dyn std::fmt::Display| format!("cannot write {}: {why}", path.display());
    let bytes = || fo_parser::encode(&text, decoded.encoding).map_err(|why| cannot_write(&why));
    match (check, text != decoded.text) {
        (true, true) => {
            output.raise(Status::Failed);
            output.write(format!("{} is not formatted\n", path.display()));
        }
        (false, _) if input::is_stdin(path) => output.write(bytes()?),
        (false, true) => replace(path, &bytes()?).map_err(|why| cannot_write(&why))?,
        (_, false) => {}
    }
    Ok(())
}

/// Whatever happens, the file holds either all of its old bytes or all of the new ones.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = path.canonicalize()?;
    let permissions = target.metadata()?.permissions();
    if permissions.readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let mut draft = tempfile::NamedTempFile::new_in(target.parent().unwrap_or(&target))?;
    draft.write_all(bytes)?;
    draft.as_file().set_permissions(permissions)?;
    draft.as_file().sync_all()?;
    draft.persist(&target)?;
    Ok(())
}
