//! What commit 273cbe9 offers. See `tests/second-release/README.md`: this test is never rewritten.

mod api;
mod program;

use std::collections::BTreeSet;
use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;

fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap()
}

fn fo(arguments: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_fo"));
    command.current_dir(checkout().join("tests/second-release")).args(arguments.split_whitespace()).output().unwrap()
}

fn json(arguments: &str) -> Vec<Value> {
    let lines = fo(&format!("solve --format json --timeout 300 {arguments}")).stdout;
    serde_json::Deserializer::from_slice(&lines).into_iter().map(Result::unwrap).collect()
}

#[test]
fn files_keep_their_verdicts_optima_and_errors() {
    let mut found = BTreeSet::new();
    for line in json("--form short .") {
        let place = format!("{}:{}", line["file"].as_str().unwrap().trim_start_matches("./"), line["line"]);
        let fields =
            if line["severity"] == "error" { ["severity", "code", ""] } else { ["kind", "verdict", "optimum"] };
        let words: Vec<&str> = fields.iter().filter_map(|field| line[field].as_str()).collect();
        found.insert(format!("{place} {}", words.join(" ")));
    }
    let released = std::fs::read_to_string(checkout().join("tests/second-release/outcomes.txt")).unwrap();
    let released: BTreeSet<String> = released.lines().map(String::from).collect();
    assert_eq!(released.difference(&found).collect::<Vec<_>>(), [""; 0], "these are lost");
    let new_errors: Vec<&String> = found.difference(&released).filter(|outcome| outcome.contains(" error ")).collect();
    assert_eq!(new_errors, [""; 0]);
}

#[test]
fn json_keeps_its_newer_fields() {
    let form = &json("--query 7 notation.fo")[0];
    assert_eq!((&form["short"], &form["solved"]), (&"x < 0 | x > 1".into(), &"x < 0 | x > 1".into()));
    assert!(json("--form cases --query 7 notation.fo")[0]["short"].is_null());
    let optimum = &json("--query 23 notation.fo")[0];
    assert_eq!((&optimum["kind"], &optimum["optimum"]), (&"maximize".into(), &"20".into()));
    assert_eq!(optimum["attained"], true);
}

#[test]
fn commands_keep_their_newer_flags() {
    let mut runs =
        vec!["solve --exact --form short -q 7 notation.fo".to_owned(), "export -q 22 notation.fo".to_owned()];
    runs.extend(["5", "6", "28"].map(|rules| format!("explain --rules {rules} -q third decomposable.fo")));
    runs.extend(["--calls", "--calls=5 --format dot"].map(|calls| format!("explain {calls} -q 19 notation.fo")));
    runs.extend(
        ["table", "bdd --order r,q", "dpll --all"].map(|method| format!("prove -m {method} -q cases proofs.fo")),
    );
    for arguments in runs {
        let output = fo(&arguments);
        assert!(output.status.success() && !output.stdout.is_empty(), "fo {arguments}: {output:?}");
    }
}

#[test]
fn the_extension_keeps_its_newer_settings_and_commands() {
    let manifest = std::fs::read_to_string(checkout().join("editors/vscode/package.json")).unwrap();
    let settings = ["codeLensEverywhere", "form", "server.path", "trace.server"];
    let commands = ["newFile", "openExample", "showPanel", "openExplanation", "solveFile", "restart", "showLog"];
    for name in settings.into_iter().chain(commands) {
        assert!(manifest.contains(&format!("\"fo.{name}\"")), "{name}");
    }
}
