//! Answers as the user types.

use serde_json::json;

use crate::client::{Client, at, pigeons, range};
use crate::features::{actions, titled};
use crate::{URI, document, opened, with};

#[test]
fn an_untitled_document_gets_hints_a_hover_and_a_counterexample() {
    let mut client = opened("solve exists z. x < z & z < 1;\nassert x = 1 -> x > 0 & x = 2;\nsolve y = ;\n");
    assert_eq!(client.answers(URI), ["x < 1", "only if x != 1", "not solved: expected a term or a formula, found `;`"]);
    let hover = client.request("textDocument/hover", at(URI, 0, 2));
    assert!(
        ["contingent", "x < 1", "Example", "Counterexample"]
            .iter()
            .all(|part| hover["contents"]["value"].as_str().unwrap().contains(part))
    );
    let diagnostics = client.diagnostics(URI, &["assertion-failed", "broken-conjunct", "syntax"]);
    assert_eq!(
        (&diagnostics[0]["severity"], &diagnostics[0]["message"]),
        (&json!(1), &json!("the assertion fails; counterexample: x = 1"))
    );
    assert_eq!(diagnostics[1]["range"], range([1, 24, 1, 29]));
    client.next("workspace/inlayHint/refresh");

    client.notify("textDocument/didClose", document(URI));
    client.diagnostics(URI, &[]);
}

#[test]
fn an_edit_solves_only_what_it_changes() {
    let queries: String = (0..50).map(|n| format!("solve x < {n};\n")).collect();
    let mut client = opened(&format!("def d(x) := x < 1;\nsolve d(y);\n{queries}"));
    let mut last = client.running(0);
    let mut cost = |span, text| {
        client.edit(URI, &[(span, text)]);
        let before = std::mem::replace(&mut last, client.running(0));
        ["parsed", "analysed", "solves"]
            .map(|counter| last[counter].as_u64().unwrap() - before[counter].as_u64().unwrap())
    };
    assert_eq!(cost([9, 8, 9, 9], ">"), [1, 1, 1]);
    assert_eq!(cost([9, 8, 9, 9], "<"), [1, 1, 0], "undo finds the earlier answer");
    assert_eq!(cost([5, 0, 5, 0], "// A comment.\n  "), [1, 1, 0]);
    assert_eq!(cost([0, 16, 0, 17], "2"), [1, 1, 1]);
    assert_eq!(client.answers(URI)[0], "y < 2");
}

#[test]
fn an_easy_query_is_answered_while_a_hard_one_runs_and_no_old_answer_shows() {
    let mut client = opened("solve 1 < 2;\nsolve x < 1 & x < 3;");
    assert_eq!(client.answers(URI), ["true", "x < 1"]);
    client.edit(URI, &[([0, 6, 0, 11], &pigeons(14)), ([1, 10, 1, 11], "2")]);
    client.statistics(|it| it["cached"] == 3);
    assert_eq!(client.hints(URI, 0..2), ["solving…", "x < 2"]);
    assert_eq!(client.request("fo/answer", at(URI, 0, 0))["state"], "pending");
}

#[test]
fn a_query_in_view_overtakes_the_others() {
    let hard: String = (0..20).map(|n| format!("solve q{n} & {};\n", pigeons(13))).collect();
    let mut client = Client::start(json!({ "solve": { "timeLimit": 0.5 } }));
    client.open(URI, &hard);
    client.notify("fo/visibleRanges", with(document(URI), json!({ "ranges": [range([19, 1, 19, 2])] })));
    while client.request("fo/answer", at(URI, 19, 0))["state"] == "pending" {
        client.take(|message| message["method"] == "workspace/inlayHint/refresh");
    }
    assert!(client.statistics(|_| true)["cached"].as_u64() < Some(20));
}

#[test]
fn a_lens_solves_for_longer_with_progress_and_can_be_cancelled() {
    let mut client = Client::start(json!({ "solve": { "timeLimit": 0.05 } }));
    client.open(URI, &format!("assert hard: ~({});", pigeons(14)));
    assert_eq!(client.answers(URI), ["unknown: time limit"]);
    client.diagnostics(URI, &["assertion-unknown"]);
    let first_lens = |client: &mut Client| client.request("textDocument/codeLens", document(URI))[0]["command"].take();
    let lens = first_lens(&mut client);
    assert_eq!(lens["title"], "Solve for longer");
    for way in ["progress", "request", "lens"] {
        let id = client.command(lens["command"].as_str().unwrap(), lens["arguments"][0].clone());
        let progress = client.take(|message| message["params"]["value"]["kind"] == "begin")["params"].take();
        assert_eq!(
            (&progress["value"]["title"], &progress["value"]["cancellable"]),
            (&json!("Solving hard"), &json!(true))
        );
        client.running(1);
        assert_eq!(
            (first_lens(&mut client)["title"].as_str(), &client.hints(URI, 0..1)[0][..]),
            (Some("Cancel"), "solving…")
        );
        match way {
            "progress" => client.notify("window/workDoneProgress/cancel", json!({ "token": progress["token"] })),
            "request" => client.notify("$/cancelRequest", json!({ "id": id })),
            _ => drop(client.command("fo.cancel", at(URI, 0, 0))),
        }
        assert_eq!(client.response(id)["error"]["code"] == -32800, way == "request");
        client.take(|message| message["params"]["value"]["kind"] == "end");
        assert_eq!(client.answers(URI), ["unknown: time limit"]);
    }
}

#[test]
fn the_trigger_says_when_to_solve() {
    let mut client = Client::start(json!({ "solve": { "trigger": "onSave" } }));
    client.open(URI, "solve 1 < 2;");
    assert_eq!(client.answers(URI), ["true"]);
    client.edit(URI, &[([0, 8, 0, 9], ">")]);
    assert_eq!(client.answers(URI), ["not solved yet"]);
    client.notify("textDocument/didSave", document(URI));
    assert_eq!(client.answers(URI), ["false"]);

    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "fo": { "solve": { "trigger": "manual" } } } }),
    );
    client.edit(URI, &[([0, 12, 0, 12], "\nsolve p;\nsolve q;")]);
    client.notify("textDocument/didSave", document(URI));
    client.command("fo.solve", at(URI, 1, 3));
    assert_eq!(client.answers(URI), ["false", "1 solution: p", "not solved yet"]);
    client.command("fo.solveFile", document(URI));
    assert_eq!(client.answers(URI), ["false", "1 solution: p", "1 solution: q"]);
}

#[test]
fn settings_shape_the_hints_and_a_wrong_one_is_named() {
    let mut client = Client::start(
        json!({ "notation": "unicode", "hints": { "maxLength": 11 }, "codeLens": false, "solve": { "memoryLimit": "big" } }),
    );
    client.open(URI, "solve x <= 1 & y <= 2 & true;");
    assert_eq!(client.answers(URI), ["x ≤ 1 ∧ …"]);
    assert_eq!(client.request("fo/answer", at(URI, 0, 22))["solved"], "x ≤ 1 ∧ y ≤ 2");
    assert_eq!(client.request("textDocument/codeLens", document(URI)), json!([]));
    assert!(client.next("window/showMessage")["message"].as_str().unwrap().contains("fo.solve.memoryLimit"));
}

#[test]
fn actions_open_the_answer_and_the_explanation_as_markdown() {
    let mut client = opened("solve middle: p | ~p | x < 1;");
    client.running(0);
    let offered = actions(&mut client, [0, 0, 0, 0], None);
    let mut paths = Vec::new();
    for (title, expected) in [("Show the whole answer", "**true**"), ("Explain", "## Derivation")] {
        let command = &titled(&offered, title)["command"];
        client.command(command["command"].as_str().unwrap(), command["arguments"][0].clone());
        paths.push(crate::files::path_of(client.next("window/showDocument")["uri"].as_str().unwrap()));
        assert!(std::fs::read_to_string(paths.last().unwrap()).unwrap().contains(expected));
    }
    client.request("shutdown", json!(null));
    assert!(!paths[0].exists());
}

#[test]
fn the_panel_finds_the_query_at_a_position() {
    let mut client = Client::start(json!({ "statusNotifications": true }));
    client.open(URI, "const a;\n\nassert low:  x < 1; // note\n");
    let status = client.take(|message| message["method"] == "fo/status" && message["params"]["pending"] == 0);
    assert_eq!((&status["params"]["queries"], &status["params"]["failed"]), (&json!(1), &json!(1)));
    let result = client.request("fo/panel", at(URI, 2, 25));
    assert_eq!((&result["source"], &result["panel"]["cases"]), (&json!("assert low:  x < 1;"), &json!(["x < 1"])));
    let proof = client.request("fo/panel", with(at(URI, 2, 0), json!({ "view": "proof", "method": "bdd" })));
    assert_eq!((&proof["panel"]["view"], &proof["panel"]["method"]), (&json!("proof"), &json!("bdd")));
    for choice in [json!({ "view": "proof" }), json!({ "view": "proof", "method": "auto" })] {
        assert_eq!(client.request("fo/panel", with(at(URI, 2, 0), choice))["panel"]["method"], "table");
    }
    assert!(
        client.request("fo/explanation", at(URI, 2, 0))["markdown"]
            .as_str()
            .unwrap()
            .starts_with("# Explanation of low")
    );
    assert_eq!(
        [client.request("fo/panel", at(URI, 0, 2)), client.request("fo/panel", at(URI, 1, 0))],
        [json!(null), json!(null)]
    );
    assert_eq!(client.refusal("fo/panel", with(at(URI, 2, 0), json!({ "method": "magic" })))["code"], -32602);
}
