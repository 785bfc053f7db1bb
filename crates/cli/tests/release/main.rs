//! What version 0.1.0 offers. See `tests/release/README.md`: this test is never rewritten.

mod program;
mod server;

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap()
}

fn folder() -> PathBuf {
    checkout().join("tests/release")
}

/// The exit status and the standard output.
fn fo(arguments: &str) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_fo"));
    let output = command.current_dir(folder()).args(arguments.split_whitespace()).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

fn json(arguments: &str) -> Vec<Value> {
    let (_, lines) = fo(&format!("solve --format json --timeout 300 {arguments}"));
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn files_keep_their_verdicts_and_errors() {
    let outcome = |line: &Value| {
        let text = |field: &str| line[field].as_str().unwrap();
        let place = format!("{}:{}", text("file").trim_start_matches("./"), line["line"]);
        match text("kind") {
            "diagnostic" => (text("severity") == "error").then(|| format!("{place} error {}", text("code"))),
            kind => Some(format!("{place} {kind} {}", text("verdict"))),
        }
    };
    let found: Vec<String> = json(".").iter().filter_map(outcome).collect();
    let released = std::fs::read_to_string(folder().join("outcomes.txt")).unwrap();
    let lost: Vec<&str> = released.lines().filter(|line| !found.iter().any(|it| it == line)).collect();
    let new_errors: Vec<&String> =
        found.iter().filter(|it| it.contains(" error ") && !released.contains(*it)).collect();
    assert!(lost.is_empty() && new_errors.is_empty(), "lost: {lost:#?}\nnew errors: {new_errors:#?}");
}

#[test]
fn json_keeps_its_fields() {
    let lines = json("errors.fo");
    let answer = lines.iter().find(|line| line["line"] == 6).unwrap();
    for (field, value) in [("file", "errors.fo"), ("kind", "solve"), ("verdict", "contingent"), ("solved", "x = 2")] {
        assert_eq!(answer[field], value);
    }
    assert!(answer["example"].is_string() && answer["counterexample"].is_string() && answer["millis"].is_number());
    assert_eq!([answer.get("name"), answer.get("reason")], [Some(&Value::Null); 2]);
    assert_eq!(json("--query between tour.fo")[0]["name"], "between");

    let diagnostic = &lines[0];
    for (field, value) in [("kind", "diagnostic"), ("severity", "error"), ("code", "unbound-variable")] {
        assert_eq!(diagnostic[field], value);
    }
    assert_eq!((&diagnostic["line"], &diagnostic["column"]), (&2.into(), &22.into()));
    assert!(diagnostic["file"].is_string() && diagnostic["message"].is_string());
}

#[test]
fn commands_keep_their_flags_and_exit_statuses() {
    let limits = "--timeout 300 --memory 512 --unicode --color never";
    let mut runs = vec![
        (0, "--version".to_owned()),
        (0, "lsp --stdio --help".to_owned()),
        (0, "import schedule.smt2".to_owned()),
        (0, "export --query between tour.fo".to_owned()),
        (0, "export -q 4 tour.fo".to_owned()),
        (0, "fmt --check tour.fo".to_owned()),
        (0, format!("check {limits} --jobs 1 --format json --engine auto --query between tour.fo")),
        (1, "check errors.fo".to_owned()),
        (2, "solve missing.fo".to_owned()),
    ];
    let mut each = |values: &str, command: &str| {
        runs.extend(values.split(' ').map(|value| (0, command.replace("{}", value))));
    };
    each("auto rules search", &format!("solve {limits} -j 2 --format human --engine {{}} -q between tour.fo"));
    each("text markdown latex", &format!("explain {limits} --all --steps 5 --format {{}} -q between tour.fo"));
    each("text markdown latex dot", &format!("prove {limits} --format {{}} -m tableau proofs.fo"));
    each("tableau sequent natural hilbert resolution dpll bdd", "prove --timeout 300 --method {} proofs.fo");
    each("bash zsh fish elvish powershell", "completions {}");
    each("auto always never", "check --color {} -q between tour.fo");
    for (status, arguments) in runs {
        assert_eq!(fo(&arguments).0, status, "fo {arguments}");
    }
}
