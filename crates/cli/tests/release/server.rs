//! The settings and commands of the language server and the extension.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

const SERVER_SETTINGS: [&str; 9] = [
    "solve.trigger",
    "solve.timeLimit",
    "solve.longTimeLimit",
    "solve.memoryLimit",
    "hints.answers",
    "hints.sorts",
    "hints.maxLength",
    "codeLens",
    "notation",
];

fn receive(output: &mut impl BufRead) -> Value {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        assert!(output.read_line(&mut header).unwrap() > 0, "the server ended");
    }
    let length: u64 = header.lines().find_map(|line| line.strip_prefix("Content-Length: ")).unwrap().parse().unwrap();
    serde_json::from_reader(output.take(length)).unwrap()
}

#[test]
fn the_server_keeps_its_settings_commands_and_requests() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_fo"));
    let mut server = command.args(["lsp", "--stdio"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, mut output) = (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()));
    let mut send = |mut message: Value| {
        message["jsonrpc"] = "2.0".into();
        write!(input, "Content-Length: {}\r\n\r\n{message}", message.to_string().len()).unwrap();
    };
    let mut inbox: Vec<Value> = Vec::new();
    let mut wait_for = |wanted: &dyn Fn(&Value) -> bool| loop {
        match inbox.iter().find(|message| wanted(message)) {
            Some(message) => return message.clone(),
            None => inbox.push(receive(&mut output)),
        }
    };

    // The server complains of a wrong value only if it knows the setting.
    let settings: Value = SERVER_SETTINGS.iter().map(|name| (*name, json!(["wrong"]))).collect();
    send(
        json!({ "id": 0, "method": "initialize", "params": { "capabilities": {}, "initializationOptions": settings } }),
    );
    let capabilities = wait_for(&|it| it["id"] == 0 && it["result"].is_object())["result"]["capabilities"].take();
    send(json!({ "method": "initialized", "params": {} }));
    let complaint = wait_for(&|it| it["method"] == "window/showMessage").to_string();
    for name in SERVER_SETTINGS {
        assert!(complaint.contains(&format!("fo.{name} ")), "{name}: {complaint}");
    }

    let commands = capabilities["executeCommandProvider"]["commands"].as_array().unwrap();
    for name in ["solve", "solveFile", "cancel", "showAnswer", "explain", "applyAction"] {
        assert!(commands.contains(&format!("fo.{name}").into()), "{name}");
    }
    for method in ["fo/answer", "fo/explanation", "fo/panel", "fo/statistics"] {
        const METHOD_NOT_FOUND: i32 = -32601;
        send(json!({ "id": method, "method": method, "params": {} }));
        assert_ne!(wait_for(&|it| it["id"] == method)["error"]["code"], METHOD_NOT_FOUND, "{method}");
    }
    server.kill().unwrap();
    server.wait().unwrap();
}

#[test]
fn the_extension_keeps_its_settings_and_commands() {
    let manifest = std::fs::read_to_string(crate::checkout().join("editors/vscode/package.json")).unwrap();
    let contributes = serde_json::from_str::<Value>(&manifest).unwrap()["contributes"].take();
    let configuration = &contributes["configuration"];
    let sections = configuration.as_array().map_or(std::slice::from_ref(configuration), Vec::as_slice);
    let setting = |name: &str| sections.iter().find_map(|section| section["properties"].get(format!("fo.{name}")));
    for name in SERVER_SETTINGS.into_iter().chain(["server.path", "trace.server"]) {
        assert!(setting(name).is_some(), "{name}");
    }
    for (name, values) in
        [("solve.trigger", ["onType", "onSave", "manual"]), ("notation", ["auto", "ascii", "unicode"])]
    {
        let offered = setting(name).unwrap()["enum"].as_array().unwrap();
        assert!(values.iter().all(|value| offered.contains(&json!(value))), "{name}");
    }
    let commands = contributes["commands"].as_array().unwrap();
    for name in ["showPanel", "openExplanation", "solve", "solveFile", "cancel", "restart", "showLog"] {
        assert!(commands.iter().any(|it| it["command"] == format!("fo.{name}")), "{name}");
    }
}
