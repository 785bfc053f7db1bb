//! A client that behaves as Helix does.

use std::path::Path;

use serde_json::json;

use crate::client::{Client, at};
use crate::files::{LIBRARY, changed, library_and_user, path_of, uri_of};
use crate::{URI, with};

/// Outside a repository, it names its folder in `rootPath` alone.
fn helix(folder: &Path) -> Client {
    Client::spawn().initialise(json!({
        "clientInfo": { "name": "helix" },
        "rootPath": folder,
        "rootUri": null,
        "workspaceFolders": [],
        "capabilities": { "workspace": { "applyEdit": true, "inlayHint": { "refreshSupport": false } } },
        "initializationOptions": { "solve": { "timeLimit": 10_000 } },
    }))
}

#[test]
fn rename_finds_the_importers_under_the_root_path() {
    let top = library_and_user();
    std::fs::write(top.path().join("above.fo"), "import \"real/lib.fo\"; solve small(1);").unwrap();
    let (mut client, library) = (helix(top.path()), uri_of(&top.path().join("real/lib.fo")));
    client.open(&library, LIBRARY);
    let edit = client.request("textDocument/rename", with(at(&library, 0, 5), json!({ "newName": "low" })));
    assert_eq!(changed(top.path(), &edit), ["above.fo low", "real/lib.fo low", "real/uses/user.fo low"]);
}

#[test]
fn an_explanation_is_opened() {
    let mut client = helix(Path::new(""));
    client.open(URI, "solve p | ~p;");
    client.command("fo.explain", at(URI, 0, 0));
    let path = path_of(client.next("window/showDocument")["uri"].as_str().unwrap());
    assert!(std::fs::read_to_string(path).unwrap().contains("## Derivation"));
}

#[test]
fn an_answer_whose_hint_is_not_fetched_again_comes_as_a_note() {
    let mut client = helix(Path::new(""));
    client.open(URI, "solve 2 == 1;\nsolve 1 < 2;");
    assert!(client.answers(URI)[0].starts_with("not solved"));
    client.diagnostics(URI, &["foreign-operator"]);
    client.edit(URI, &[([0, 8, 0, 10], "=")]);
    assert_eq!(client.diagnostics(URI, &["late-answer"])[0]["message"], "▸ false");
    client.inbox.clear();
    assert_eq!(client.answers(URI), ["false", "true"]);
    client.diagnostics(URI, &[]);
}
