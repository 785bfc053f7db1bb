//! The side panel's data and the status.

use serde_json::json;

use crate::client::{Client, at, pigeons, range};
use crate::{URI, opened, with};

#[test]
fn the_panel_goes_into_subformulas_and_definitions_if_asked() {
    let mut client = opened("def d(x) := exists y. x < y < 1;\nsolve forall x: num. p | (x < y & x < 1 & y > 2);");
    let mut follow = |line, character| {
        let selection = json!({ "selection": range([line, character, line, character]) });
        let result = client.request("fo/panel", with(at(URI, line, character), selection));
        json!([result["subject"], result["source"], result["given"], result["panel"]["cases"]])
    };
    assert_eq!(follow(0, 4), json!(["definition", "d(x)", null, ["x < 1"]]));
    assert_eq!(follow(1, 28), json!(["subformula", "x < y & x < 1 & y > 2", "num(x)", ["x < 1 & y > 2"]]));
    assert_eq!(follow(1, 0)[0], "query");
    assert_eq!(client.request("fo/panel", at(URI, 1, 28))["subject"], "query");
}

#[test]
fn the_key_of_a_subject_changes_only_with_what_the_panel_would_show() {
    let mut client = opened("def d := true;\nsolve p | (q & d);");
    let key = |client: &mut Client, character| {
        client.running(0);
        let selection = json!({ "selection": range([1, character, 1, character]) });
        client.request("fo/subject", with(at(URI, 1, character), selection))["key"].take()
    };
    let [keyword, connective, part] = [0, 8, 13].map(|character| key(&mut client, character));
    assert!(keyword == connective && keyword != part);
    client.edit(URI, &[([0, 9, 0, 13], "false")]);
    assert!(key(&mut client, 0) != keyword && key(&mut client, 13) != part);
}

#[test]
fn the_rules_of_a_derivation_can_be_chosen() {
    let mut client = opened("solve forall x y. x < y -> exists z. x < z < y;");
    let mut ask =
        |method, rules| client.request(method, with(at(URI, 0, 0), json!({ "view": "derivation", "rules": rules })));
    let [five, six, all] = [5, 6, 28].map(|rules| ask("fo/panel", rules)["panel"].take());
    assert!(five["refusal"].is_array() && six["theory"].as_str().unwrap().starts_with("dense order"));
    assert_eq!((&all["steps"][1]["rule"], &all["steps"][1]["after"]), (&json!("rule 25"), &json!("x < y")));
    assert_eq!(all["outline"][0]["title"], "inside a negation");
    assert!(ask("fo/explanation", 6)["markdown"].as_str().unwrap().contains("dense order"));
}

#[test]
fn the_panel_browses_counterexamples() {
    let mut client = opened("assert forall x: num. x != 1 & x != 2;");
    let mut seen = [0, 1].map(|index| {
        let result =
            client.request("fo/panel", with(at(URI, 0, 0), json!({ "browsing": { "counterexample": index } })));
        result["panel"]["counterexample"]["text"].as_str().unwrap().to_owned()
    });
    seen.sort();
    assert_eq!(seen, ["x = 1", "x = 2"]);
}

#[test]
fn a_long_solve_shows_as_running_and_is_not_started_twice() {
    let mut client = opened(&format!("solve {};", pigeons(14)));
    client.command("fo.solve", at(URI, 0, 0));
    let result = client.request("fo/panel", at(URI, 0, 0));
    assert_eq!((&result["running"], &result["panel"]), (&json!(true), &json!(null)));
    client.command("fo.cancel", at(URI, 0, 0));
    assert_eq!(client.request("fo/panel", at(URI, 0, 0))["panel"]["reason"], "cancelled");
}

#[test]
fn the_status_counts_what_a_broken_import_leaves_unsolved() {
    let (main, library) = ("file:///nowhere/main.fo", "file:///nowhere/lib.fo");
    let mut client = Client::start(json!({ "statusNotifications": true }));
    let status = |client: &mut Client, unsolved: u64| {
        let is_wanted = |it: &serde_json::Value| it["uri"] == main && it["pending"] == 0 && it["unsolved"] == unsolved;
        let status = client.take(|message| message["method"] == "fo/status" && is_wanted(&message["params"]));
        json!([status["params"]["failed"], status["params"]["assertions"]])
    };
    client.open(library, "def d := false;");
    client.open(main, "import \"lib.fo\";\nassert d;\nassert 1 < 2;");
    assert_eq!(status(&mut client, 0), json!([1, { "holds": [2], "fails": [1], "open": [] }]));
    client.edit(library, &[([0, 9, 0, 14], "")]);
    assert_eq!(status(&mut client, 1), json!([0, { "holds": [2], "fails": [], "open": [1] }]));
}
