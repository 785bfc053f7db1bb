//! A small LSP client for the tests and the benchmark of the server.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

/// Only a server that hangs takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    pub process: Option<Child>,
    pub input: Option<Box<dyn Write>>,
    messages: Receiver<Value>,
    /// The messages that have come and that nothing has taken yet.
    pub inbox: Vec<Value>,
    last_id: u64,
    version: u64,
}

/// The capabilities of a client that has everything.
pub fn full_capabilities() -> Value {
    json!({
        "textDocument": {
            "hover": { "contentFormat": ["markdown"] },
            "completion": { "completionItem": { "snippetSupport": true } },
            "publishDiagnostics": { "relatedInformation": true },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "rename": { "prepareSupport": true },
            "codeAction": {
                "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } },
                "resolveSupport": { "properties": ["edit"] },
                "disabledSupport": true,
            },
        },
        "workspace": { "applyEdit": true, "inlayHint": { "refreshSupport": true }, "codeLens": { "refreshSupport": true } },
        "window": { "workDoneProgress": true, "showDocument": { "support": true } },
    })
}

/// That `holes + 1` pigeons fit in `holes` holes. From a dozen on, no solver of this kind refutes it in hours.
pub fn pigeons(holes: usize) -> String {
    let placed =
        (0..=holes).map(|pigeon| (0..holes).map(|hole| format!("p{pigeon}_{hole}")).collect::<Vec<_>>().join(" | "));
    let pairs = (0..=holes).flat_map(|first| (0..first).map(move |second| (first, second)));
    let apart = pairs.flat_map(|(a, b)| (0..holes).map(move |hole| format!("~p{a}_{hole} | ~p{b}_{hole}")));
    placed.chain(apart).map(|clause| format!("({clause})")).collect::<Vec<_>>().join(" & ")
}

pub fn at(uri: &str, line: usize, character: usize) -> Value {
    json!({ "textDocument": { "uri": uri }, "position": { "line": line, "character": character } })
}

/// From one line and character to another.
pub fn range([line, character, end_line, end_character]: [usize; 4]) -> Value {
    json!({ "start": { "line": line, "character": character }, "end": { "line": end_line, "character": end_character } })
}

fn read(input: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        input.read_line(&mut header).ok().filter(|length| *length > 0)?;
    }
    let mut body = vec![0; header.trim().strip_prefix("Content-Length: ")?.parse().ok()?];
    input.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

impl Client {
    /// Starts `fo lsp`, which is not yet initialised.
    pub fn spawn() -> Client {
        Client::spawn_with("--stdio")
    }

    pub fn spawn_with(flag: &str) -> Client {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fo"));
        let mut process = command.args(["lsp", flag]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut client = Client::over(process.stdin.take().unwrap(), process.stdout.take().unwrap());
        client.process = Some(process);
        client
    }

    pub fn over(input: impl Write + 'static, output: impl Read + Send + 'static) -> Client {
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            let mut output = BufReader::new(output);
            while read(&mut output).is_some_and(|message| sender.send(message).is_ok()) {}
        });
        Client { process: None, input: Some(Box::new(input)), messages, inbox: Vec::new(), last_id: 0, version: 0 }
    }

    pub fn initialise(mut self, params: Value) -> Client {
        self.request("initialize", params);
        self.notify("initialized", json!({}));
        self
    }

    /// A server for a client with every capability. Unless `settings` says so, no time limit ends a solve.
    pub fn start(mut settings: Value) -> Client {
        for limit in ["timeLimit", "longTimeLimit"] {
            settings["solve"][limit] = settings["solve"][limit].as_f64().unwrap_or(10_000.0).into();
        }
        Client::spawn().initialise(json!({ "capabilities": full_capabilities(), "initializationOptions": settings }))
    }

    pub fn write(&mut self, body: &str) {
        let input = self.input.as_mut().unwrap();
        input.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.write(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// Sends a request, and returns its id.
    pub fn send(&mut self, method: &str, params: Value) -> u64 {
        self.last_id += 1;
        self.write(&json!({ "jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params }).to_string());
        self.last_id
    }

    /// Takes the first message that is `wanted`, waiting for it if need be. The server's requests are granted.
    pub fn take(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(place) = self.inbox.iter().position(&wanted) {
            return self.inbox.remove(place);
        }
        loop {
            let message =
                self.messages.recv_timeout(PATIENCE).unwrap_or_else(|why| panic!("{why}, after {:#?}", self.inbox));
            if let (Some(id), Some(method)) = (message.get("id"), message["method"].as_str()) {
                let granted = ["window/showDocument", "workspace/applyEdit"].contains(&method);
                let result = granted.then(|| json!({ "success": true, "applied": true }));
                self.write(&json!({ "jsonrpc": "2.0", "id": id, "result": result }).to_string());
            }
            if wanted(&message) {
                return message;
            }
            self.inbox.push(message);
        }
    }

    pub fn response(&mut self, id: u64) -> Value {
        self.take(|message| message["id"] == id && message.get("method").is_none())
    }

    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        let mut response = self.response(id);
        assert!(response.get("error").is_none(), "{method}: {response}");
        response["result"].take()
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        self.version += 1;
        let document = json!({ "uri": uri, "languageId": "fo", "version": self.version, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn edit(&mut self, uri: &str, changes: &[([usize; 4], &str)]) {
        self.version += 1;
        let changes: Vec<Value> =
            changes.iter().map(|(span, text)| json!({ "range": range(*span), "text": text })).collect();
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": { "uri": uri, "version": self.version }, "contentChanges": changes }),
        );
    }

    /// The answer hints on these lines, as they stand, without the marks in front.
    pub fn hints(&mut self, uri: &str, lines: std::ops::Range<usize>) -> Vec<String> {
        let hints = self.request(
            "textDocument/inlayHint",
            json!({ "textDocument": { "uri": uri }, "range": range([lines.start, 0, lines.end, 0]) }),
        );
        hints
            .as_array()
            .unwrap()
            .iter()
            .filter_map(|hint| Some(hint["label"][0]["value"].as_str()?.split_once(' ')?.1.to_owned()))
            .collect()
    }

    /// The server's counters, once they are as `wanted`.
    pub fn statistics(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        let started = Instant::now();
        loop {
            let statistics = self.request("fo/statistics", Value::Null);
            if wanted(&statistics) {
                return statistics;
            }
            assert!(started.elapsed() < PATIENCE, "{statistics}");
            std::thread::sleep(Duration::from_millis(1));
        }
    }

    /// The counters, once nothing waits and this many solves run.
    pub fn running(&mut self, solves: u64) -> Value {
        self.statistics(|it| it["queued"] == 0 && it["running"] == solves)
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        if let Some(process) = &mut self.process {
            _ = process.kill();
            _ = process.wait();
        }
    }
}
