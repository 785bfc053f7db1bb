//! `fo import` and `fo export`.

use std::path::Path;

use fo_analyzer::{QueryKind, Severity};
use fo_core::Query;
use fo_parser::{Lines, TextRange, TextSize};

use crate::args::Selection;
use crate::output::Output;
use crate::snippet::{self, Mark};
use crate::{Status, input};

fn refuse(code: &str, message: &str, mark: Mark, output: &mut Output) {
    output.raise(Status::Failed);
    output.complain(&snippet::render(Severity::Error, code, message, &[mark], &[], output.error_palette));
}

pub fn import(path: &Path, output: &mut Output) -> Result<(), String> {
    let text = input::read(path, output)?.text;
    match fo_translator::import(&text) {
        Ok(file) => output.write(file),
        Err(error) => {
            let range = TextRange::new(TextSize::new(error.span.start as u32), TextSize::new(error.span.end as u32));
            refuse(
                "import",
                &error.message,
                Mark { path, text: &text, lines: &Lines::new(&text), range, label: None },
                output,
            );
        }
    }
    Ok(())
}

pub fn export(selection: &Selection, output: &mut Output) -> Result<(), String> {
    let (file, items) = input::select(selection, output)?;
    let item = match &items[..] {
        [item] => item,
        [] => return Err(format!("{} has no query", file.path().display())),
        _ => {
            return Err(format!(
                "{} queries could be meant; choose one with `--query NAME` or `--query LINE`",
                items.len()
            ));
        }
    };
    let Some(query) = item.query() else { return Ok(()) };
    let (query, meaning) = match item.kind() {
        Some(QueryKind::Assert) => {
            (query.with_formula(!query.formula.clone()), "unsat: the assertion holds; sat: it has a counterexample")
        }
        _ => (Query::clone(query), "sat: some values make the query true; unsat: it is false"),
    };
    match fo_translator::export(&query) {
        Ok(script) => output.write(format!("; {meaning}.\n{script}")),
        Err(why) => {
            refuse("export", &format!("cannot export this query: {why}"), Mark::new(&file, item.range(), None), output)
        }
    }
    Ok(())
}
