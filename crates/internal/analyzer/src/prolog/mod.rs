//! Prolog clauses in a `.fo` file: one error for each run of them, and one fix that converts them all.
//!
//! Prolog's `;` and comments cut across items, so the runs are read from the file's text. The fix keeps the
//! clauses' logical meaning. A cut or a side effect has none, so there the error says why there is no fix.

mod clause;
mod lexer;
mod names;
mod program;
mod reader;
mod term;

use fo_parser::{Fix, Kind, TextRange, TextSize};

use self::reader::Run;
use self::term::Refusal;
use crate::diagnostic::{Code, Diagnostic};
use crate::file::File;

/// The fix is as long as all the runs, so only the first of them carry it.
const MOST_FIXES: usize = 20;

/// Puts an error for each run in place of those that its text gets as `.fo` items.
pub(crate) fn explain(file: &File, diagnostics: &mut Vec<Diagnostic>) {
    let runs = runs(file);
    if runs.is_empty() {
        return;
    }
    diagnostics.retain(|diagnostic| !reader::holds(&runs, diagnostic.range.start()));
    let error =
        |range, message, fix| Diagnostic { code: Code::ForeignOperator, message, range, labels: Vec::new(), fix };
    match program::convert(file, &runs) {
        Ok(edits) => {
            let fix = Fix { title: "Convert the Prolog clauses".into(), edits };
            let message =
                "this is Prolog: here a predicate is one `def` with `|` between its cases, and a goal is a `solve`";
            for (index, run) in runs.iter().enumerate() {
                diagnostics.push(error(
                    run.clauses[0].range,
                    message.into(),
                    (index < MOST_FIXES).then(|| fix.clone()),
                ));
            }
        }
        Err(Refusal { range, why }) => {
            diagnostics.push(error(range, format!("these Prolog clauses cannot be converted: {why}"), None));
        }
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
}

fn runs(file: &File) -> Vec<Run> {
    let (mut runs, mut read) = (Vec::new(), TextSize::default());
    for item in file.items.iter().filter(|item| !item.syntax.errors().is_empty()) {
        if item.range().start() < read {
            continue;
        }
        let run = reader::read(file.text(), item.range().start());
        read = run.unreadable.map_or(run.range, |rest: TextRange| rest).end();
        // `p(a).` is more likely a query without its keyword where `p` is defined, and so is `solve(p).`
        let is_new_fact = |clause: &reader::Clause| {
            item.syntax.kind() == Kind::JunkItem
                && clause
                    .head
                    .as_ref()
                    .is_some_and(|head| !head.arguments.is_empty() && file.global(&head.name).is_none())
        };
        if run.clauses.iter().any(|clause| clause.body.is_some() || is_new_fact(clause)) {
            runs.push(run);
        }
    }
    runs
}
