//! The short form and the list of cases, and recursions that take their time.

use std::time::Duration;

use fo_engine::{Answer, Reason};
use serde_json::{Value, json};

use crate::client::{Client, at, full_capabilities};
use crate::{URI, document, opened, with};

const CHOICES: &str = "solve (p | q) & (r | s) & true;";

fn count_cases(formula: &Value) -> usize {
    formula.as_str().unwrap().split('|').count()
}

#[test]
fn the_list_of_cases_is_computed_only_for_a_client_that_wants_it() {
    let mut client = opened(CHOICES);
    assert_eq!(client.answers(URI), ["(p | q) & (r | s)"]);
    let mut ask = |method: &str, more: Value| client.request(method, with(at(URI, 0, 0), more));
    assert_eq!(count_cases(&ask("fo/answer", json!({}))["solved"]), 4);
    for more in [json!({}), json!({ "cases": "insist" })] {
        let result = ask("fo/panel", more);
        assert_eq!([&result["solved"], &result["panel"]["solved"]].map(count_cases), [4, 4]);
    }
    let result = ask("fo/panel", json!({ "cases": "skip" }));
    assert_eq!([&result["solved"], &result["panel"]["solved"]], [&Value::Null; 2]);
    assert_eq!([&result["short"], &result["panel"]["short"]], ["(p | q) & (r | s)"; 2]);
}

#[test]
fn nothing_waits_for_a_list_of_cases_that_is_out_of_reach() {
    let choices = (0..40).map(|n| format!("(x{n} < 0 | q{n})")).collect::<Vec<_>>().join(" & ");
    let mut client = opened(&format!("solve {choices} & true;"));
    assert!(client.answers(URI)[0].starts_with("(x0 < 0 | q0) & "));
    let panel = client.request("fo/panel", with(at(URI, 0, 0), json!({ "cases": "skip" })))["panel"].take();
    assert_eq!((panel["short"].as_str().unwrap().matches('&').count(), &panel["reason"]), (39, &Value::Null));
}

#[test]
fn a_setting_chooses_the_list_of_cases() {
    let mut client = opened(CHOICES);
    client.answers(URI);
    let settings = json!({ "form": "cases", "solve": { "timeLimit": 10_000 } });
    client.notify("workspace/didChangeConfiguration", json!({ "settings": { "fo": settings } }));
    client.statistics(|it| it["solves"] == 2);
    assert_eq!(count_cases(&json!(client.answers(URI)[0])), 4);
}

#[test]
fn the_panel_has_tables_and_first_cases() {
    let natural = "def natural(x) := x = z() | exists y. x = s(y) & natural(y);";
    // The solver looks for an end for longer where it has more time.
    let mut client = Client::start(json!({ "solve": { "timeLimit": 10 } }));
    client.open(URI, &format!("solve x = 1 | x = f(2);\nsolve natural(x);\n{natural}"));
    let mut panel = |line| client.request("fo/panel", at(URI, line, 0))["panel"].take();
    assert_eq!(
        panel(0)["table"],
        json!({ "count": "2 solutions", "columns": ["x"], "rows": [["1"], ["f(2)"]], "omitted": 0 })
    );
    let endless = panel(1);
    assert!(endless["partial"].as_str().unwrap().ends_with("\n| …"), "{endless}");
    assert_eq!(endless["reason"], "the call natural(…) kept growing");
}

#[test]
fn a_recursion_that_uses_up_its_time_is_given_more() {
    // Each query's name says how much time it needs.
    let slow: crate::Solver = |query, engine, limits| {
        let needed = Duration::from_millis(query.formula.to_string()["ms".len()..].parse().unwrap());
        if limits.time >= needed {
            return fo_engine::solve(&fo_core::Query::new(fo_core::Formula::Bool(true)), engine, &Default::default());
        }
        std::thread::sleep(limits.time);
        Answer::unknown(Reason::Recursion("d(…)".into()))
    };
    let ((from_client, to_server), (from_server, to_client)) = (std::io::pipe().unwrap(), std::io::pipe().unwrap());
    std::thread::spawn(move || fo_server::serve(from_client, to_client, slow));
    let options = json!({ "solve": { "timeLimit": 0.2 } });
    let mut client = Client::over(to_server, from_server)
        .initialise(json!({ "capabilities": full_capabilities(), "initializationOptions": options }));
    client.open(URI, "solve ms100;\nsolve ms1000;");
    assert_eq!(client.answers(URI), ["true", "unknown: the call d(…) kept growing"]);
    assert_eq!(client.request("textDocument/codeLens", document(URI))[0]["command"]["title"], "Solve for longer");
    assert_eq!(client.request("fo/answer", at(URI, 1, 0))["cutShort"], true);
}
