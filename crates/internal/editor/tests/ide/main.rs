//! Tests of the editor features. In a text, `$0` is the cursor. Each action has its own tests beside it.

mod answers;
mod editing;
mod forms;
mod habits;
mod navigation;
mod notation;
mod rewrites;
mod robustness;

use std::path::Path;
use std::sync::Arc;

use fo_analyzer::{File, Item};
use fo_editor::{Answers, Options, Solution, State};
use fo_engine::{Engine, Form, Limits};
use fo_parser::{TextRange, TextSize};

/// So long that no test depends on speed.
fn patient() -> Limits {
    Limits { time: std::time::Duration::from_secs(300), ..Limits::default() }
}

/// Runs `test` with the stack that the solver needs.
fn deep<T: Send>(test: impl FnOnce() -> T + Send) -> T {
    let thread = std::thread::Builder::new().stack_size(fo_engine::STACK_BYTES);
    std::thread::scope(|scope| thread.spawn_scoped(scope, test).unwrap().join())
        .unwrap_or_else(|it| std::panic::resume_unwind(it))
}

/// The analyses of `files`, and the cursor in the first.
fn project(files: &[(&str, &str)]) -> (Vec<Arc<File>>, TextSize) {
    let mut load = |path: &Path| {
        let found = files.iter().find(|(name, _)| Path::new(name) == path);
        found.map(|(_, text)| text.replace("$0", "")).ok_or("no such file".to_owned())
    };
    let analyse =
        |(name, text): &(&str, &str)| fo_analyzer::analyse(Path::new(name), &text.replace("$0", ""), &mut load);
    (files.iter().map(analyse).collect(), TextSize::new(files[0].1.find("$0").unwrap_or(0) as u32))
}

fn marked(text: &str) -> (Arc<File>, TextSize) {
    let (mut files, cursor) = project(&[("main.fo", text)]);
    (files.remove(0), cursor)
}

fn whole(file: &File) -> TextRange {
    TextRange::up_to(TextSize::of(file.text()))
}

/// Runs `work` with every query of `file` solved.
fn solved<T: Send>(file: &File, work: impl FnOnce(&Answers) -> T + Send) -> T {
    let state = |item: &Item| {
        let solution = Solution::new(
            fo_engine::solve_for(item.draft().unwrap(), Engine::Auto, Form::Short, &patient()),
            patient().time,
        );
        State::Solved(Arc::new(solution.with_blame(file, item, &patient()).unwrap_or(solution)))
    };
    deep(|| work(&Answers::new(file, &Options::default(), &state)))
}
