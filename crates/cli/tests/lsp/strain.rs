//! The server under strain. No solve here has a time limit that a test could wait for, so whatever
//! ends was stopped. The benchmark says how soon.

use std::io::Write;

use serde_json::{Value, json};

use crate::client::{Client, at, full_capabilities, pigeons, range};
use crate::{URI, document, opened, with};

fn solving(mut client: Client) -> Client {
    let variables: String = (0..15 * 14).map(|n| format!(" p{}_{}", n / 14, n % 14)).collect();
    client.open(URI, &format!("solve q000 & hard;\ndef hard := exists{variables}. {};", pigeons(14)));
    client.running(1);
    client
}

#[test]
fn quick_edits_of_a_hard_formula_leave_one_solve_running() {
    let mut client = solving(Client::start(json!({})));
    (1..=200).for_each(|n| client.edit(URI, &[([0, 7, 0, 10], &format!("{n:03}"))]));
    assert_eq!(client.running(1)["cached"], 0);
    client.command("fo.cancel", document(URI));
    assert_eq!(client.answers(URI), ["unknown: cancelled"]);
}

#[test]
fn closing_a_document_stops_its_solve() {
    let mut client = solving(Client::start(json!({})));
    client.notify("textDocument/didClose", document(URI));
    assert_eq!(client.running(0)["cached"], 0);
}

#[test]
fn the_process_ends_during_a_solve() {
    let mut client = solving(Client::start(json!({})));
    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
    assert_eq!(client.refusal("textDocument/hover", at(URI, 0, 0))["code"], -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_status(), Some(0));

    let mut client = solving(Client::start(json!({})));
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_status(), Some(1));

    let mut client = solving(Client::start(json!({})));
    client.input = None;
    assert_eq!(client.exit_status(), Some(1));
}

#[cfg(unix)]
#[test]
fn the_process_ends_with_its_parent() {
    let parent = Client::spawn();
    let (id, options) = (parent.process.as_ref().unwrap().id(), json!({ "solve": { "timeLimit": 10_000 } }));
    let mut client = solving(
        Client::spawn().initialise(json!({ "capabilities": {}, "processId": id, "initializationOptions": options })),
    );
    drop(parent);
    assert_eq!(client.exit_status(), Some(1));
}

#[test]
fn a_panic_in_one_query_becomes_a_diagnostic() {
    let faulty: crate::Solver = |query, engine, limits| {
        assert!(query.formula.to_string() != "boom", "a planted fault");
        fo_engine::solve(query, engine, limits)
    };
    let ((from_client, to_server), (from_server, to_client)) = (std::io::pipe().unwrap(), std::io::pipe().unwrap());
    std::thread::spawn(move || fo_server::serve(from_client, to_client, faulty));
    let mut client = Client::over(to_server, from_server).initialise(json!({ "capabilities": full_capabilities() }));
    client.open(URI, "solve boom;\nsolve 1 < 2;");
    assert_eq!(client.answers(URI), ["unknown: internal error: a planted fault", "true"]);
    assert_eq!(client.diagnostics(URI, &["internal-error"])[0]["range"], range([0, 0, 0, 5]));
}

#[test]
fn malformed_messages_get_their_errors_and_the_server_goes_on() {
    let mut client = Client::spawn();
    assert_eq!(client.refusal("textDocument/hover", at(URI, 0, 0))["code"], -32002);
    let mut client = client.initialise(json!({ "capabilities": {} }));
    let error = |client: &mut Client| client.take(|message| message.get("error").is_some())["error"]["code"].take();
    for (body, code) in
        [("{not json", -32700), ("[1, 2]", -32600), (r#"{"jsonrpc": "2.0", "id": 0, "method": 5}"#, -32600)]
    {
        client.write(body);
        assert_eq!(error(&mut client), code, "{body}");
    }
    client.input.as_mut().unwrap().write_all(b"Content-Type: text\r\n\r\nstray").unwrap();
    assert_eq!(error(&mut client), -32700);
    let refused = [
        ("no/such", json!({}), -32601),
        ("$/no/such", json!({}), -32601),
        ("textDocument/hover", json!({ "position": -1 }), -32602),
        ("workspace/executeCommand", json!({ "command": "fo.solve", "arguments": [1] }), -32602),
        ("initialize", json!({ "capabilities": {} }), -32600),
    ];
    for (method, params, code) in refused {
        assert_eq!(client.refusal(method, params)["code"], code, "{method}");
    }
    client.notify("textDocument/didOpen", json!({ "textDocument": 1 }));
    client.edit("untitled:never-opened", &[([0, 0, 0, 0], "x")]);
    assert_eq!(client.request("textDocument/hover", at("untitled:never-opened", 0, 0)), Value::Null);

    let item =
        r#"{"uri": "untitled:Untitled-1", "languageId": "fo", "version": 1, "text": "/* \ud83d \\ud83d */ solve p;"}"#;
    client.write(&format!(
        r#"{{"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {{"textDocument": {item}}}}}"#
    ));
    assert_eq!(client.request("fo/answer", at(URI, 0, 20))["range"], range([0, 15, 0, 23]));
}

#[test]
fn a_position_out_of_range_means_the_nearest_end() {
    let mut client = opened("solve x < 1\n");
    client.edit(URI, &[([0, 99, 0, 99], ";"), ([7, 3, 9, 0], "solve q;"), ([1, 7, 1, 6], "p")]);
    assert_eq!(client.answers(URI), ["contingent, e.g. x = 0", "1 solution: p"]);
    assert_eq!(client.request("textDocument/hover", at(URI, u32::MAX as usize, u32::MAX as usize)), Value::Null);
}

#[test]
fn the_deepest_formula_is_served() {
    let mut client = opened(&format!("solve {}p{};", "q & (r | ".repeat(1000), ")".repeat(1000)));
    client.running(0);
    assert_eq!(client.request("fo/answer", at(URI, 0, 0))["verdict"], "contingent");
    every_request(&mut client, 0, 9006);
}

#[test]
fn every_request_returns_at_every_offset_of_a_half_typed_file() {
    let lines = [
        "def p[k](x: nu",
        "solve ∀x. p[1](x, 😀 & (",
        "assert let t := in [..",
        "import \"",
        "solve ~(a -> b); /* open",
    ];
    let mut client = opened(&lines.join("\r\n"));
    for (line, text) in lines.iter().enumerate() {
        (0..=text.encode_utf16().count() + 1).for_each(|character| every_request(&mut client, line, character));
    }
}

fn every_request(client: &mut Client, line: usize, character: usize) {
    let place = at(URI, line, character);
    let rest = json!({
        "range": range([line, character, line, character]),
        "positions": [place["position"]],
        "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1, "isRetrigger": false },
        "options": { "tabSize": 4, "insertSpaces": true },
        "newName": "renamed",
        "ch": " ",
        "selection": range([line, character, line, character + character % 3]),
    });
    let methods = "hover inlayHint codeLens codeAction completion signatureHelp definition references documentHighlight \
        prepareRename rename documentSymbol foldingRange selectionRange formatting rangeFormatting onTypeFormatting \
        semanticTokens/full semanticTokens/range";
    for method in methods
        .split_whitespace()
        .map(|method| format!("textDocument/{method}"))
        .chain(["fo/answer".into(), "fo/subject".into()])
    {
        let error = client.refusal(&method, with(place.clone(), rest.clone()));
        assert!(
            error.is_null() || method.ends_with("ename") && error["code"] == -32803,
            "{method} at {line}:{character}: {error}"
        );
    }
}
