//! The server and its workers, with the test in the place of JavaScript. Time stands still.

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use fo_engine::{Clock, Limits};
use fo_server::hosting::Worker;
use fo_wasm::{Death, Input, Output, Server};
use serde_json::{Value, json};

const URI: &str = "vfs://host/folder/main.fo";

struct Page {
    server: Server,
    outputs: Receiver<Output>,
    worker: Worker,
    orders: VecDeque<(u32, String)>,
    cancelled: Vec<u32>,
    wanted: Vec<String>,
    responses: Vec<Value>,
}

impl Page {
    fn open(text: &str) -> Page {
        let (sender, outputs) = channel();
        let mut page = Page {
            server: Server::new(Clock::new(Duration::default), move |output| _ = sender.send(output)),
            outputs,
            worker: Worker::new(Limits::default()),
            orders: VecDeque::new(),
            cancelled: Vec::new(),
            wanted: Vec::new(),
            responses: Vec::new(),
        };
        let options = json!({ "solve": { "timeLimit": 1000 } });
        page.request("initialize", json!({ "capabilities": {}, "initializationOptions": options }));
        let document = json!({ "uri": URI, "languageId": "fo", "version": 1, "text": text });
        page.send(json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }));
        page
    }

    fn tell(&mut self, input: Input) {
        self.server.handle(input);
        for output in self.outputs.try_iter() {
            match output {
                Output::Message(text) => {
                    self.responses.extend(serde_json::from_str(&text).ok().filter(|it: &Value| it["method"].is_null()))
                }
                Output::Order { id, text } => self.orders.push_back((id, text)),
                Output::Cancel { order } => self.cancelled.push(order),
                Output::Read { uri } => self.wanted.push(uri),
                Output::Wake(_) => {}
            }
        }
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        self.tell(Input::Message(message.to_string().into()));
    }

    fn work(&mut self) {
        while let Some((order, text)) = self.orders.pop_front() {
            let reply = Ok(self.worker.carry_out(&text));
            self.tell(Input::Outcome { order, reply });
        }
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        self.work();
        self.send(json!({ "id": 1, "method": method, "params": params }));
        self.work();
        self.responses.pop().expect("it has been answered")["result"].take()
    }

    fn answer(&mut self, line: u32) -> Value {
        self.request("fo/answer", at(line, 0))
    }
}

fn at(line: u32, character: u32) -> Value {
    json!({ "textDocument": { "uri": URI }, "position": { "line": line, "character": character } })
}

#[test]
fn answers_come_from_a_worker_whole() {
    let mut page = Page::open("solve 3*x = -10^30 & t = f(t);\nassert x < 1 -> x < 0 | x > 0;");
    assert_eq!(page.answer(0)["short"], format!("x = -1{}/3 & t = f(t)", "0".repeat(30)));
    assert_eq!(page.answer(1)["counterexample"], "x = 0");
    assert_eq!(page.request("fo/panel", at(0, 0))["panel"]["view"], "answer");
    assert!(page.request("fo/explanation", at(0, 0))["markdown"].as_str().unwrap().contains("Derivation"));
    assert!(
        page.request("textDocument/hover", at(1, 22))["contents"]["value"].as_str().unwrap().contains("subformula")
    );
}

#[test]
fn a_worker_that_dies_costs_its_query_alone() {
    let deaths = [
        (Death::OutOfStack, "size limit: it needs more stack than WebAssembly has here"),
        (Death::OutOfMemory, "memory limit"),
        (Death::Fault("a fault".into()), "internal error: a fault"),
    ];
    for (death, reason) in deaths {
        let mut page = Page::open("solve x < 1;\nsolve y < 2;");
        let (order, _) = page.orders.pop_front().unwrap();
        page.tell(Input::Outcome { order, reply: Err(death) });
        assert_eq!((&page.answer(0)["verdict"], &page.answer(0)["reason"]), (&json!("unknown"), &json!(reason)));
        assert_eq!(page.answer(1)["short"], "y < 2");
    }
}

#[test]
fn the_server_replies_while_a_worker_is_busy_and_ends_one_whose_request_is_cancelled() {
    let mut page = Page::open("solve x<1;");
    page.work();
    page.send(json!({ "id": 7, "method": "fo/panel", "params": at(0, 0) }));
    let (order, _) = page.orders.pop_front().unwrap();
    let options = json!({ "tabSize": 4, "insertSpaces": true });
    let edits = page.request("textDocument/formatting", json!({ "textDocument": { "uri": URI }, "options": options }));
    assert!(!edits.as_array().unwrap().is_empty());
    page.send(json!({ "method": "$/cancelRequest", "params": { "id": 7 } }));
    assert_eq!(page.cancelled, [order]);
}

#[test]
fn an_import_is_asked_for_and_followed() {
    let mut page = Page::open("import \"../a b.fo\";\nsolve small(x);");
    assert_eq!(page.wanted, ["vfs://host/a%20b.fo"]);
    for bound in [1, 2] {
        let content = Ok(format!("def small(x) := x < {bound};").into());
        page.tell(Input::File { uri: page.wanted[0].clone(), content });
        assert_eq!(page.answer(1)["short"], format!("x < {bound}"));
    }
    page.tell(Input::File { uri: page.wanted[0].clone(), content: Err("it is gone".into()) });
    assert_eq!(page.answer(1)["state"], "broken");
}
