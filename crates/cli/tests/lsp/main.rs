//! Tests of the language server over standard input and output.

mod client;
mod conformance;
mod features;
mod files;
mod forms;
mod helix;
mod live;
mod panel;
mod strain;
mod typing;

use serde_json::{Value, json};

use self::client::Client;

const URI: &str = "untitled:Untitled-1";

fn document(uri: &str) -> Value {
    json!({ "textDocument": { "uri": uri } })
}

/// `object` with the fields of `more`.
fn with(mut object: Value, more: Value) -> Value {
    object.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    object
}

/// One field of each element of a list.
fn column<'a>(list: &'a Value, field: &str) -> Vec<&'a str> {
    list.as_array().unwrap().iter().map(|element| element[field].as_str().unwrap()).collect()
}

fn opened(text: &str) -> Client {
    let mut client = Client::start(json!({}));
    client.open(URI, text);
    client
}

impl Client {
    /// The first 100 lines' hints, once every query is solved.
    fn answers(&mut self, uri: &str) -> Vec<String> {
        self.running(0);
        self.hints(uri, 0..100)
    }

    /// Waits for diagnostics with exactly these codes, and forgets the earlier ones.
    fn diagnostics(&mut self, uri: &str, codes: &[&str]) -> Value {
        let about =
            |message: &Value| message["method"] == "textDocument/publishDiagnostics" && message["params"]["uri"] == uri;
        loop {
            let diagnostics = self.take(about)["params"]["diagnostics"].take();
            if column(&diagnostics, "code") == codes {
                return diagnostics;
            }
        }
    }

    /// The parameters of the next message from the server with this method.
    fn next(&mut self, method: &str) -> Value {
        self.take(|message| message["method"] == method)["params"].take()
    }

    /// The error that a request gets.
    fn refusal(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        self.response(id)["error"].take()
    }

    fn command(&mut self, name: &str, argument: Value) -> u64 {
        self.send("workspace/executeCommand", json!({ "command": name, "arguments": [argument] }))
    }

    fn exit_status(&mut self) -> Option<i32> {
        self.process.as_mut().unwrap().wait().unwrap().code()
    }
}

type Solver = fn(&fo_core::Query, fo_engine::Engine, &fo_engine::Limits) -> fo_engine::Answer;
