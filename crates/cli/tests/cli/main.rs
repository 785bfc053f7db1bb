//! End-to-end tests of the `fo` binary.

mod answers;
mod calls;
mod commands;
mod corpus;
mod effort;
mod explanations;
mod files;
mod forms;
mod limits;
mod numbers;
mod pasting;
mod proofs;
mod smtlib;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

const FO: &str = env!("CARGO_BIN_EXE_fo");

/// Enough for any query here on a busy machine, so that no test depends on speed.
const PATIENT: &str = "--timeout 300";

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap()
}

/// The files with this extension under `folder` of the checkout.
fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let paths =
        walkdir::WalkDir::new(root().join(folder)).sort_by_file_name().into_iter().map(|it| it.unwrap().into_path());
    let files: Vec<_> = paths.filter(|path| path.extension().is_some_and(|it| it == extension)).collect();
    assert!(!files.is_empty(), "{folder} has no .{extension} file");
    files
}

fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(root().join(path)).unwrap()
}

#[derive(Debug)]
struct Run {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Run {
    fn of(command: &mut Command, input: impl AsRef<[u8]>) -> Run {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        // A command may end without reading its input.
        _ = child.stdin.take().unwrap().write_all(input.as_ref());
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert!(!stderr.contains("panicked"), "{stderr}");
        Run { status: output.status.code(), stdout, stderr }
    }

    fn json(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    fn answers(&self) -> Vec<Value> {
        self.json().into_iter().filter(|line| line["kind"] != "diagnostic").collect()
    }

    /// One field of each answer; `null` is empty.
    fn column(&self, field: &str) -> Vec<String> {
        self.answers().iter().map(|answer| answer[field].as_str().unwrap_or_default().to_owned()).collect()
    }

    #[track_caller]
    fn says(&self, status: i32, text: &str) {
        assert!(self.status == Some(status) && (self.stdout.contains(text) || self.stderr.contains(text)), "{self:#?}");
    }
}

fn command(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(FO);
    command.current_dir(folder).args(arguments.split_whitespace()).env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
    command
}

/// Runs `fo` at the top of the checkout.
fn fo(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    Run::of(&mut command(root(), arguments), input)
}

fn solve(text: impl AsRef<[u8]>) -> Run {
    fo(&format!("solve --format json {PATIENT} -"), text)
}

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}
