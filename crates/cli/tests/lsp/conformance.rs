//! Points of LSP 3.17 that only some clients rely on.

use serde_json::json;

use crate::client::{Client, at, pigeons};
use crate::features::actions;
use crate::{URI, column, opened};

#[cfg(unix)]
#[test]
fn the_process_ends_with_the_one_named_on_the_command_line() {
    let parent = Client::spawn();
    let flag = format!("--clientProcessId={}", parent.process.as_ref().unwrap().id());
    let mut client = Client::spawn_with(&flag).initialise(json!({ "capabilities": {} }));
    drop(parent);
    assert_eq!(client.exit_status(), Some(1));
}

#[test]
fn the_settings_of_another_server_leave_ours_alone() {
    let mut client = Client::start(json!({ "notation": "unicode" }));
    client.open(URI, "solve x <= 1 & x <= 2;");
    client.notify("workspace/didChangeConfiguration", json!({ "settings": { "python": { "notation": "ascii" } } }));
    assert_eq!(client.answers(URI), ["x ≤ 1"]);
    client.notify("workspace/didChangeConfiguration", json!({ "settings": { "fo": {}, "python": {} } }));
    assert_eq!(client.answers(URI), ["x <= 1"]);
}

#[test]
fn unknown_values_are_passed_over_and_the_first_known_format_is_used() {
    for (formats, used) in
        [(["html", "plaintext", "markdown"], "plaintext"), (["html", "markdown", "plaintext"], "markdown")]
    {
        let folding = json!({ "foldingRangeKind": { "valueSet": ["comment", "custom"] } });
        let capabilities =
            json!({ "textDocument": { "foldingRange": folding, "hover": { "contentFormat": formats } } });
        let mut client = Client::spawn().initialise(json!({ "capabilities": capabilities, "trace": "compact" }));
        client.open(URI, "solve p;");
        assert_eq!(client.request("textDocument/hover", at(URI, 0, 0))["contents"]["kind"], used);
    }
}

#[test]
fn a_request_to_refresh_has_no_parameters() {
    let mut client = opened("solve p;");
    for method in ["workspace/inlayHint/refresh", "workspace/codeLens/refresh"] {
        assert_eq!(client.take(|message| message["method"] == method).get("params"), None);
    }
}

#[test]
fn progress_ends_before_the_response() {
    let mut client = opened(&format!("solve {};", pigeons(14)));
    for way in ["progress", "request"] {
        let command = json!({ "command": "fo.solve", "arguments": [at(URI, 0, 0)], "workDoneToken": way });
        let id = client.send("workspace/executeCommand", command);
        assert_eq!(client.next("$/progress")["value"]["kind"], "begin");
        match way {
            "progress" => client.notify("window/workDoneProgress/cancel", json!({ "token": way })),
            _ => client.notify("$/cancelRequest", json!({ "id": id })),
        }
        client.response(id);
        let last = std::mem::take(&mut client.inbox).into_iter().rfind(|it| it["method"] == "$/progress").unwrap();
        assert_eq!(last["params"], json!({ "token": way, "value": { "kind": "end" } }));
    }
}

#[test]
fn a_client_that_cannot_apply_an_edit_is_offered_none() {
    let mut client = Client::spawn().initialise(json!({ "capabilities": {} }));
    client.open(URI, "solve p | q & x == 1; solve p | q & r;");
    for column_number in [17, 31] {
        let offered = actions(&mut client, [0, column_number, 0, column_number], None);
        assert!(!column(&offered, "command").contains(&"fo.applyAction"), "{offered}");
    }
    let id = client.command("fo.applyAction", json!({}));
    assert_eq!(client.response(id)["error"]["code"], -32803);
}
