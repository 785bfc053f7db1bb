//! Each feature's translation to LSP, for clients with and without its capabilities.

use serde_json::{Value, json};

use crate::client::{Client, at, range};
use crate::{URI, column, document, opened, with};

pub fn actions(client: &mut Client, span: [usize; 4], only: Option<&str>) -> Value {
    let context = json!({ "diagnostics": [], "only": only.map(|kind| [kind]) });
    client.request("textDocument/codeAction", with(document(URI), json!({ "range": range(span), "context": context })))
}

pub fn titled(actions: &Value, words: &str) -> Value {
    actions.as_array().unwrap().iter().find(|action| action["title"].as_str().unwrap().contains(words)).unwrap().clone()
}

/// A text of one ASCII line after a workspace edit.
pub fn applied(line: &str, edit: &Value) -> String {
    let mut line = line.to_owned();
    for edit in edit["changes"][URI].as_array().unwrap().iter().rev() {
        let [start, end] = ["start", "end"].map(|end| edit["range"][end]["character"].as_u64().unwrap() as usize);
        line.replace_range(start..end, edit["newText"].as_str().unwrap());
    }
    line
}

const LINE: &str = "solve p | q & r;";
const CONVERTED: &str = "solve (p | q) & (p | r);";

#[test]
fn an_action_is_computed_on_resolve_and_never_for_an_older_text() {
    let mut client = opened(LINE);
    let action = titled(&actions(&mut client, [0, 8, 0, 8], None), "conjunctive normal form");
    assert!(action.get("edit").is_none());
    assert_eq!(applied(LINE, &client.request("codeAction/resolve", action.clone())["edit"]), CONVERTED);
    assert_eq!(
        column(&actions(&mut client, [0, 8, 0, 8], Some("refactor.extract")), "title"),
        ["Extract a definition"]
    );
    client.edit(URI, &[([0, 6, 0, 7], "s")]);
    assert_eq!(client.refusal("codeAction/resolve", action)["code"], -32801);
}

#[test]
fn an_action_that_would_blow_up_is_disabled_and_a_fix_names_its_diagnostic() {
    let cases: Vec<String> = (0..30).map(|n| format!("p{n} & q{n}")).collect();
    let mut client = opened(&format!("solve x == 1;\nsolve {};", cases.join(" | ")));
    let action = titled(&actions(&mut client, [1, 0, 1, 0], None), "conjunctive normal form");
    assert!(action["disabled"]["reason"].as_str().unwrap().contains("limit"));
    let fix = titled(&actions(&mut client, [0, 9, 0, 9], Some("quickfix")), "Write `=`");
    assert_eq!(
        (applied("solve x == 1;", &fix["edit"]).as_str(), &fix["diagnostics"][0]["code"]),
        ("solve x = 1;", &json!("foreign-operator"))
    );
}

#[test]
fn a_client_without_resolve_still_gets_its_edits() {
    let literals = json!({ "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } } });
    let mut client = Client::spawn().initialise(json!({ "capabilities": { "textDocument": literals } }));
    client.open(URI, LINE);
    assert_eq!(applied(LINE, &titled(&actions(&mut client, [0, 8, 0, 8], None), "conjunctive")["edit"]), CONVERTED);

    let mut client = Client::spawn().initialise(json!({ "capabilities": { "workspace": { "applyEdit": true } } }));
    client.open(URI, LINE);
    let command = titled(&actions(&mut client, [0, 8, 0, 8], None), "conjunctive");
    client.command(command["command"].as_str().unwrap(), command["arguments"][0].clone());
    assert_eq!(applied(LINE, &client.next("workspace/applyEdit")["edit"]), CONVERTED);
}

#[test]
fn a_client_without_capabilities_is_sent_nothing_that_it_lacks() {
    let mut client = Client::spawn().initialise(json!({ "capabilities": {} }));
    client.open(URI, "def d(x) := x < 1;\nsolve d(y) & d;\nsolve p;");
    assert!(client.diagnostics(URI, &["wrong-arity"])[0].get("relatedInformation").is_none());
    assert_eq!(client.answers(URI), ["not solved: `d` takes 1 argument, but has 0 here", "1 solution: p"]);
    assert_eq!(client.request("textDocument/hover", at(URI, 2, 0))["contents"]["kind"], "plaintext");
    assert!(!client.request("textDocument/completion", at(URI, 1, 6)).to_string().contains('$'));
    assert!(client.request("textDocument/documentSymbol", document(URI))[0]["location"].is_object());
    let id = client.command("fo.solve", at(URI, 2, 0));
    client.response(id);
    client.command("fo.explain", at(URI, 2, 0));
    assert!(client.next("window/showMessage")["message"].as_str().unwrap().ends_with(".md"));
    assert!(
        client.inbox.iter().all(|it| it.get("method").is_none_or(|method| method == "textDocument/publishDiagnostics")),
        "{:?}",
        client.inbox
    );
    client.request("shutdown", json!(null));
}

#[test]
fn navigation_and_editing() {
    let mut client = opened("def d(x, y) :=\n  x<y;\nsolve d(1, z) & \\fo");
    assert_eq!(
        client.request("textDocument/definition", at(URI, 2, 6)),
        json!([{ "uri": URI, "range": range([0, 4, 0, 5]) }])
    );
    let references = client
        .request("textDocument/references", with(at(URI, 0, 4), json!({ "context": { "includeDeclaration": false } })));
    assert_eq!(references, json!([{ "uri": URI, "range": range([2, 6, 2, 7]) }]));
    assert_eq!(client.request("textDocument/documentHighlight", at(URI, 1, 2)).as_array().unwrap().len(), 2);
    assert_eq!(client.request("textDocument/prepareRename", at(URI, 1, 4)), range([1, 4, 1, 5]));
    let refusal = client.refusal("textDocument/rename", with(at(URI, 1, 4), json!({ "newName": "x" })));
    assert_eq!(refusal["message"], "`x` is already a variable on line 1.");
    let help = client.request("textDocument/signatureHelp", at(URI, 2, 11));
    assert_eq!((&help["signatures"][0]["label"], &help["activeParameter"]), (&json!("d(x, y)"), &json!(1)));
    let completions = client.request("textDocument/completion", at(URI, 2, 19));
    let forall = completions.as_array().unwrap().iter().find(|it| it["label"] == "\\forall").unwrap();
    assert_eq!(forall["textEdit"], json!({ "range": range([2, 16, 2, 19]), "newText": "∀" }));
    assert_eq!(client.request("textDocument/foldingRange", document(URI)), json!([{ "startLine": 0, "endLine": 1 }]));
    let selections = client.request(
        "textDocument/selectionRange",
        with(document(URI), json!({ "positions": [{ "line": 1, "character": 2 }] })),
    );
    assert_eq!(selections[0]["parent"]["range"], range([1, 2, 1, 5]));
    let edits = client.request(
        "textDocument/formatting",
        with(document(URI), json!({ "options": { "tabSize": 2, "insertSpaces": true } })),
    );
    assert_eq!(column(&edits, "newText"), ["\n    ", " ", " "]);
}

#[test]
fn positions_are_right_with_crlf_and_astral_characters() {
    let mut client = opened("/* 😀\r\n😀 */ solve 𝑥 < 1;\r\nsolve 𝑥 == 2;\rsolve p;");
    assert_eq!(client.diagnostics(URI, &["foreign-operator"])[0]["range"], range([2, 9, 2, 11]));
    client
        .edit(URI, &[([3, 6, 3, 7], "q"), ([2, 9, 2, 10], ""), ([1, 17, 1, 18], "3\r\n& 𝑥 > 0"), ([2, 7, 2, 8], "4")]);
    assert_eq!(client.answers(URI), ["false", "1 solution: 𝑥 = 2", "1 solution: q"]);
    let tokens = client.request("textDocument/semanticTokens/full", document(URI))["data"].take();
    let places: Vec<&[Value]> = tokens.as_array().unwrap().chunks(5).take(4).map(|token| &token[..3]).collect();
    assert_eq!(json!(places), json!([[0, 0, 5], [1, 0, 5], [0, 6, 5], [0, 6, 2]]));
}

#[test]
fn an_action_with_nothing_to_do_says_so_and_does_not_fail() {
    let mut client = opened("solve x < 1;");
    let action = titled(&actions(&mut client, [0, 8, 0, 8], None), "solved form");
    let resolved = client.request("codeAction/resolve", action);
    assert_eq!((&resolved["edit"], resolved.get("data")), (&json!({ "changes": {} }), None));
    let message = client.next("window/showMessage");
    assert!(message["type"] == 3 && message["message"].as_str().unwrap().starts_with("Nothing was changed: "));
}
