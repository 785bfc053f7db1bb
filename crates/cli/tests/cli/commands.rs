//! The command line's contract: output, order, exit status and manners.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::json;

use crate::{Run, command, fo, joined, root, solve};

#[test]
fn json_has_a_line_for_each_answer_and_diagnostic_in_source_order() {
    let run = solve("solve é = 1 & q(é);\nassert half: 2*x = 1;\nsolve 1 < 2;");
    let mut lines = run.json();
    assert!(lines[1].as_object_mut().unwrap().remove("millis").unwrap().is_f64());
    assert!(lines[1].as_object_mut().unwrap().remove("counterexample").unwrap().is_string());
    assert!(lines[0].as_object_mut().unwrap().remove("message").unwrap().is_string());
    let diagnostic = json!({"file": "-", "line": 1, "column": 15, "kind": "diagnostic", "severity": "error", "code": "unknown-predicate"});
    let answer = json!({"file": "-", "line": 2, "kind": "assert", "name": "half", "verdict": "contingent",
        "solved": "x = 1/2", "short": "x = 1/2", "example": "x = 1/2", "reason": null});
    assert_eq!(lines[..2], [diagnostic, answer]);
    assert_eq!((&lines[2]["solved"], &lines[2]["example"], run.status), (&json!("true"), &json!(null), Some(1)));
}

#[test]
fn parallel_answers_come_in_order() {
    let slow = crate::read("examples/heaps.fo");
    let text = format!("{slow}\n{}", joined(500, "\n", |n| format!("solve x = {n};")));
    let solved = fo(&format!("solve --jobs 8 --format json {} -", crate::PATIENT), text).column("solved");
    assert_eq!(solved[solved.len() - 500..].join(" "), joined(500, " ", |n| format!("x = {n}")));
}

#[test]
fn check_prints_only_problems() {
    let quiet = fo("check -", "solve x < 1; solve false; assert 1 < 2;");
    assert_eq!((quiet.status, quiet.stdout.as_str()), (Some(0), ""));
    fo("check -", "assert one: forall x: num. x != 1;").says(1, "counterexample: x = 1");
    fo("check -", "assert forall x. x < x + 1;").says(1, "`x` is a tree, not a number");
    fo("check -", "solve exists unused. true;").says(0, "warning[unused-binder]");
    fo("check -", "assert forall x, y: num. x*x + y*y != 3;").says(1, "was not shown to hold");
    fo("check -", "assert x*x = 2;").says(1, "does not hold");
}

#[test]
fn a_diagnostic_shows_its_source() {
    fo("solve -", "solve true;\nsolve 2x = 1;").says(1, " --> -:2:7\n  |\n2 | solve 2x = 1;\n  |       ^^\n");
    let far = format!("solve {} & 2x = 1;", joined(1000, " & ", |n| format!("p{n}")));
    fo("check -", &far).says(1, &format!("-:1:{}", far.find("2x").unwrap() + 1));
}

#[test]
fn products_that_remain_are_named() {
    let text = "solve x*x + z*z = 3 & 2*y = 1;";
    let run = solve(text);
    assert!(run.column("reason")[0].contains("x*x") && run.column("derived")[0].contains("y = 1/2"), "{run:?}");
    fo("solve -", text).says(0, "derived");
}

#[test]
fn irrational_roots_are_pointed_out() {
    let text = "solve x*x = 2;";
    assert_eq!(solve(text).column("verdict"), ["false"]);
    assert!(solve(text).column("note")[0].contains("1.4142"));
    fo("solve -", text).says(0, "are irrational");
}

#[test]
fn wrong_usage_and_unreadable_files_exit_with_2() {
    for arguments in
        ["", "solve", "solve --timeout -1 -", "solve --timeout=nan -", "solve --jobs 0 -", "prove -m magic -"]
    {
        assert_eq!(fo(arguments, "").status, Some(2), "{arguments}");
    }
    let run = fo("solve missing.fo -", "solve 2*x = 1;");
    run.says(2, "cannot read missing.fo");
    run.says(2, "x = 1/2");
    fo("solve --query betwen examples/tour.fo", "").says(2, "did you mean `between`?");
    fo("solve docs", "").says(2, "there is no .fo file in docs");
}

#[test]
fn a_folder_stands_for_its_files_and_imports_are_relative() {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("a/lib.fo", "def one(x) := x = 1;"),
        ("a/use.fo", "import \"lib.fo\"; solve one(y);"),
        ("b.fo", "solve z = 2;"),
        (".hidden/c.fo", "solve broken"),
        ("notes.txt", "solve broken"),
    ];
    for (name, text) in files {
        std::fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let run = Run::of(&mut command(folder.path(), "solve --format json ."), "");
    assert_eq!((run.column("solved"), run.status), (vec!["y = 1".to_owned(), "z = 2".to_owned()], Some(0)));
}

#[test]
fn colour_is_for_terminals_and_no_color_turns_it_off() {
    let coloured = |arguments: &str, variables: &[&str]| {
        let mut command = command(root(), arguments);
        Run::of(command.envs(variables.iter().map(|name| (name, "1"))), "solve true;").stdout.contains('\x1b')
    };
    assert!(!coloured("solve -", &[]));
    assert!(coloured("solve --color always -", &[]) && coloured("solve -", &["CLICOLOR_FORCE"]));
    assert!(!coloured("solve -", &["CLICOLOR_FORCE", "NO_COLOR"]));
    assert!(!coloured("solve --color always --format json -", &[]));
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut command = command(root(), "solve -");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all("solve x = 1;\n".repeat(20_000).as_bytes()).unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr), (Some(0), Vec::new()));
}

#[test]
fn help_version_and_completions() {
    fo("--help", "").says(0, "fo solve examples/tour.fo");
    fo("--version", "").says(0, concat!("fo ", env!("CARGO_PKG_VERSION")));
    for shell in ["bash", "zsh", "fish", "powershell"] {
        fo(&format!("completions {shell}"), "").says(0, "timeout");
    }
}
