//! JSON-RPC messages, read as leniently as clients need.

use serde::Serialize;
use serde_json::{Map, Value, json};
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

#[derive(Serialize)]
#[serde(untagged)]
pub enum Message {
    Request(Request),
    Response(Response),
}

/// A message from the client, or the error to send back.
pub struct Incoming(pub(crate) Result<Message, Response>);

impl Incoming {
    pub fn read(body: &[u8]) -> Incoming {
        let json = serde_json::from_slice(body)
            .or_else(|_| serde_json::from_str(&mend_surrogates(&String::from_utf8_lossy(body))));
        Incoming(classify(json.ok()))
    }
}

fn classify(message: Option<Value>) -> Result<Message, Response> {
    let mut message = message.ok_or(Response::from_error(Id::Null, Error::parse_error()))?;
    let id = message.get("id").and_then(|id| serde_json::from_value(id.clone()).ok()).unwrap_or(Id::Null);
    let parsed = match (message.get("method").and_then(Value::as_str).map(str::to_owned), message.as_object_mut()) {
        (Some(method), Some(fields)) => {
            // Clients differ on how they write "no parameters".
            match method.as_str() {
                "shutdown" | "exit" | "fo/statistics" => fields.remove("params"),
                "initialized" => fields.insert("params".into(), json!({})),
                "initialize" => {
                    fields.get_mut("params").and_then(Value::as_object_mut).and_then(set_capabilities_aside)
                }
                _ => None,
            };
            serde_json::from_value(message).map(Message::Request)
        }
        _ => serde_json::from_value(message).map(Message::Response),
    };
    parsed.map_err(|_| Response::from_error(id, Error::invalid_request()))
}

/// LSP's enumerations are open, and tower-lsp's are not. So the capabilities go where it takes any JSON,
/// and the trace level, which we do not use, is dropped.
fn set_capabilities_aside(params: &mut Map<String, Value>) -> Option<Value> {
    params.remove("trace");
    let capabilities = params.remove("capabilities")?;
    params.insert("capabilities".into(), json!({ "experimental": capabilities }))
}

/// JSON with U+FFFD for each half of a surrogate pair that stands alone. An editor's buffer can hold
/// one, and to drop that edit would leave the server with another text than the user sees.
fn mend_surrogates(mut json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut mended = String::new();
    while let Some(at) = json.find('\\') {
        let rest = &json[at..];
        let (length, alone) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, false),
            (Some(0xd800..0xe000), _) => (6, true),
            _ => (1 + usize::from(rest.starts_with("\\\\")), false),
        };
        mended.extend([&json[..at], if alone { "\\ufffd" } else { &rest[..length] }]);
        json = &rest[length..];
    }
    mended + json
}
