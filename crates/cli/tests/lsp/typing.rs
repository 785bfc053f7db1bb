//! What stays put while the user types, and what a client without lenses or refreshes gets.

use serde_json::{Value, json};

use crate::client::{Client, at, pigeons, range};
use crate::features::{actions, applied, titled};
use crate::{URI, column, document, opened, with};

/// The line and the title of each lens.
fn lenses(client: &mut Client) -> Vec<(u64, String)> {
    let describe = |lens: &Value| {
        (lens["range"]["start"]["line"].as_u64().unwrap(), lens["command"]["title"].as_str().unwrap().to_owned())
    };
    client.request("textDocument/codeLens", document(URI)).as_array().unwrap().iter().map(describe).collect()
}

/// Types `text` key by key, and checks after each that exactly `lensed` lines have a lens.
fn type_watching_lenses(client: &mut Client, [line, start]: [usize; 2], text: &str, lensed: &[u64]) {
    for (column, key) in (start..).zip(text.chars()) {
        client.edit(URI, &[([line, column, line, column], &key.to_string())]);
        assert_eq!(lenses(client).iter().map(|(line, _)| *line).collect::<Vec<_>>(), lensed, "after {key:?}");
    }
}

#[test]
fn no_lens_comes_or_goes_with_a_key() {
    type_watching_lenses(&mut opened("solve x > 2;"), [0, 11], " & x < 5; assert x < 1;", &[]);
    for settings in [json!({ "codeLensEverywhere": true }), json!({ "solve": { "trigger": "manual" } })] {
        let mut client = Client::start(settings);
        client.open(URI, "solve x > 2;");
        type_watching_lenses(&mut client, [0, 11], " & x < 5", &[0]);
    }
}

#[test]
fn a_query_that_needed_a_lens_keeps_it_until_it_is_deleted() {
    let mut client = Client::start(json!({ "solve": { "timeLimit": 0.05 } }));
    client.open(URI, &format!("solve q & {};\nsolve ;", pigeons(14)));
    client.running(0);
    assert_eq!(lenses(&mut client), [(0, "Solve for longer".to_owned())]);
    client.notify("workspace/didChangeConfiguration", json!({ "settings": { "solve": { "timeLimit": 10_000 } } }));
    client.edit(URI, &[([0, 7, 0, 99_999], ";"), ([0, 0, 0, 0], "const a;\n")]);
    type_watching_lenses(&mut client, [1, 7], " & x < 5", &[1]);
    client.running(0);
    assert_eq!(lenses(&mut client), [(1, "Explain".to_owned())]);
    client.edit(URI, &[([1, 0, 2, 0], "")]);
    assert_eq!(lenses(&mut client), []);
}

#[test]
fn a_sort_hint_does_not_come_and_go_with_the_keys() {
    let sort_columns = |client: &mut Client| {
        let hints =
            client.request("textDocument/inlayHint", with(document(URI), json!({ "range": range([0, 0, 1, 0]) })));
        let sorts = hints.as_array().unwrap().iter().filter(|hint| hint["label"] == ": num");
        sorts.map(|hint| hint["position"]["character"].as_u64().unwrap()).collect::<Vec<_>>()
    };
    let mut client = opened("solve exists z. x < z");
    assert_eq!(sort_columns(&mut client), [0; 0]);
    client.edit(URI, &[([0, 21, 0, 21], ";")]);
    assert_eq!(sort_columns(&mut client), [14]);
    for (column, key) in (21..).zip(" & z < 1 &".chars()) {
        client.edit(URI, &[([0, column, 0, column], &key.to_string())]);
        assert_eq!(sort_columns(&mut client), [14], "after {key:?}");
    }
    client.edit(URI, &[([0, 0, 0, 0], "  ")]);
    assert_eq!(sort_columns(&mut client), [16]);
    client.edit(URI, &[([0, 16, 0, 16], ": num")]);
    assert_eq!(sort_columns(&mut client), [0; 0]);
}

#[test]
fn a_query_without_its_semicolon_has_its_answer_and_its_error() {
    let mut client = opened("solve x < 1 & x < 2\nassert 2 < 1");
    assert_eq!(client.answers(URI), ["x < 1", "false"]);
    client.diagnostics(URI, &["missing-semicolon", "assertion-failed", "missing-semicolon"]);
}

#[test]
fn a_space_converts_an_abbreviation() {
    let typed = json!({ "ch": " ", "options": { "tabSize": 4, "insertSpaces": true } });
    let edits = opened("solve \\forall x\\_1 ").request("textDocument/onTypeFormatting", with(at(URI, 0, 19), typed));
    assert_eq!(applied("solve \\forall x\\_1 ", &json!({ "changes": { URI: edits } })), "solve ∀ x₁ ");
}

#[test]
fn a_claim_about_numbers_is_explained_and_its_fix_comes_first() {
    let line = "assert forall x. x < x + 1;";
    let mut client = opened(line);
    let diagnostics = client.diagnostics(URI, &["assertion-failed", "holds-for-numbers"]);
    assert!(diagnostics[0]["message"].as_str().unwrap().contains("`x` is a tree, not a number"));
    let first = actions(&mut client, [0, 0, 0, 0], None)[0].take();
    assert_eq!(applied(line, &first["edit"]), "assert forall x: num. x < x + 1;");
}

#[test]
fn a_guess_at_a_misspelling_comes_after_the_rewrites() {
    let mut client = opened("solve emtpy = y & true; const empty;");
    // While a query is being solved, the actions that control that come first.
    client.running(0);
    let offered = actions(&mut client, [0, 6, 0, 6], None);
    let titles = column(&offered, "title");
    let place = |words: &str| titles.iter().position(|title| title.contains(words)).unwrap();
    assert!(place("Simplify") == 0 && place("Extract") < place("Write `empty`"), "{titles:?}");
}

#[test]
fn a_client_without_refreshes_or_lenses_is_never_left_with_solving() {
    let options = json!({ "solve": { "timeLimit": 0.3, "longTimeLimit": 10_000 } });
    let mut client = Client::spawn().initialise(json!({ "capabilities": {}, "initializationOptions": options }));
    client.open(URI, &format!("solve {};\nsolve p;", pigeons(14)));
    assert!(!client.hints(URI, 0..2).contains(&"solving…".to_owned()));
    assert_eq!(client.answers(URI), ["unknown: time limit", "1 solution: p"]);

    let run_first = |client: &mut Client, title: &str| {
        let command = actions(client, [0, 0, 0, 0], None)[0].take();
        assert_eq!(command["title"], title);
        client.command(command["command"].as_str().unwrap(), command["arguments"][0].clone());
    };
    run_first(&mut client, "Solve for longer");
    client.running(1);
    assert_eq!(client.hints(URI, 0..2), ["1 solution: p"]);
    client.inbox.clear();
    run_first(&mut client, "Cancel solving");
    let note = client.diagnostics(URI, &["late-answer"])[0].take();
    assert_eq!((&note["message"], &note["range"]), (&json!("▹ unknown: time limit"), &range([0, 0, 0, 5])));
    assert_eq!(client.answers(URI), ["unknown: time limit", "1 solution: p"]);
    client.diagnostics(URI, &[]);
    assert_eq!(titled(&actions(&mut client, [1, 0, 1, 0], None), "Explain")["command"], "fo.explain");
}

#[test]
fn a_query_typed_over_another_does_not_inherit_its_lens() {
    let mut client = Client::start(json!({ "solve": { "timeLimit": 0.05 } }));
    client.open(URI, &format!("solve {};", pigeons(14)));
    client.running(0);
    assert_eq!(lenses(&mut client).len(), 1);
    client.notify("workspace/didChangeConfiguration", json!({ "settings": { "solve": { "timeLimit": 10_000 } } }));
    // A client may send the whole text for each key.
    let whole = json!({ "textDocument": { "uri": URI, "version": 1 }, "contentChanges": [{ "text": "solve p;" }] });
    client.notify("textDocument/didChange", whole);
    assert_eq!(lenses(&mut client).len(), 1);
    client.edit(URI, &[([0, 0, 0, 8], "solve q;")]);
    assert_eq!(lenses(&mut client), []);
}
