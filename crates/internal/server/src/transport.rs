//! Messages on a byte stream.
//!
//! tower-lsp's own loop stops at the first malformed message, outlives `exit` while its input is
//! open, and lets a few slow requests hold up the rest. So its service is driven from here.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::panic::AssertUnwindSafe;
use std::sync::mpsc;
use std::task::Poll;
use std::time::Duration;

use futures::{FutureExt, SinkExt, StreamExt};
use serde::Serialize;
use serde_json::{Map, Value, json};
use tokio::sync::oneshot;
use tower_lsp::LspService;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_service::Service;

use crate::scheduler::Backend;
use crate::server::{Server, watch_process};
use crate::threads::deep_thread;

/// How long the last messages may take to leave.
const FLUSH: Duration = Duration::from_millis(200);

#[derive(Serialize)]
#[serde(untagged)]
enum Message {
    Request(Request),
    Response(Response),
}

/// `None` asks the writer to stop.
type Outbox = tokio::sync::mpsc::UnboundedSender<Option<Message>>;

pub(crate) async fn run(
    input: impl Read + Send + 'static,
    output: impl Write + Send + 'static,
    solver: Backend,
    client_process: Option<u32>,
) -> io::Result<u8> {
    let (incoming, mut inbox) = tokio::sync::mpsc::channel(16);
    let (outbox, mut replies): (Outbox, _) = tokio::sync::mpsc::unbounded_channel();
    let (to_writer, outgoing) = mpsc::channel();
    let (writing, mut written) = oneshot::channel();
    deep_thread("reader").spawn(move || {
        let mut input = BufReader::new(input);
        while read(&mut input).is_ok_and(|message| incoming.blocking_send(message).is_ok()) {}
    })?;
    deep_thread("writer").spawn(move || writing.send(write(output, &outgoing)))?;

    let (mut service, socket) = Server::service(solver);
    let session = service.inner().session.clone();
    session.scheduler.start()?;
    watch_process(&session, client_process);
    let (mut requests, mut responses) = socket.split();
    tokio::spawn(async move {
        loop {
            // What a handler sent while it ran, such as the end of its progress, leaves before its response.
            let message = tokio::select! {
                biased;
                Some(request) = requests.next() => Some(Message::Request(without_null_params(request))),
                Some(reply) = replies.recv() => reply,
                else => break,
            };
            _ = to_writer.send(message);
        }
    });

    let mut shut_down = false;
    let writer_ended = loop {
        let message = tokio::select! {
            message = inbox.recv() => message,
            () = session.orphaned.notified() => None,
            _ = &mut written => break true,
        };
        match message.map(classify) {
            None => break false,
            Some(Err(refusal)) => _ = outbox.send(Some(Message::Response(refusal))),
            Some(Ok(Message::Response(response))) => _ = responses.send(response).await,
            Some(Ok(Message::Request(request))) if request.method() == "exit" => break false,
            Some(Ok(Message::Request(request))) => {
                shut_down |= request.method() == "shutdown";
                dispatch(&mut service, request, outbox.clone()).await;
            }
        }
    };
    session.end();
    if !writer_ended {
        _ = outbox.send(None);
        _ = tokio::time::timeout(FLUSH, written).await;
    }
    Ok(u8::from(!shut_down))
}

/// JSON-RPC allows an object, an array or no parameters, but tower-lsp writes `null` for none.
fn without_null_params(request: Request) -> Request {
    if request.params() != Some(&Value::Null) {
        return request;
    }
    let (method, id, _) = request.into_parts();
    id.into_iter().fold(Request::build(method), |builder, id| builder.id(id)).finish()
}

/// Runs a handler up to its first wait, so that it sees the documents as they were when it was
/// sent, and leaves the rest to a task.
async fn dispatch(service: &mut LspService<Server>, request: Request, outbox: Outbox) {
    let id = request.id().cloned();
    _ = std::future::poll_fn(|context| service.poll_ready(context)).await;
    let call = AssertUnwindSafe(service.call(request)).catch_unwind();
    let mut reply = Box::pin(async move {
        let response = match call.await {
            Ok(Ok(Some(response))) => Some(response),
            Ok(_) => id.map(|id| Response::from_error(id, Error::method_not_found())),
            Err(_) => id.map(|id| Response::from_error(id, Error::internal_error())),
        };
        response.map(|response| outbox.send(Some(Message::Response(response))));
    });
    if futures::poll!(&mut reply) == Poll::Pending {
        tokio::spawn(reply);
    }
}

/// The message, or the error to send back.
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

/// The next message, which is `None` if it is not JSON or has no length. The end of input is an error.
fn read(input: &mut impl BufRead) -> io::Result<Option<Value>> {
    let (mut length, mut headers) = (None, 0);
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        match String::from_utf8_lossy(&line).trim().to_ascii_lowercase().as_str() {
            "" if headers > 0 => break,
            "" => {}
            // The rest of a message of the wrong length may stand in front of the header.
            header => {
                headers += 1;
                length = header.rsplit_once("content-length:").map_or(length, |(_, value)| value.trim().parse().ok());
            }
        }
    }
    let mut body = Vec::new();
    input.take(length.unwrap_or(0)).read_to_end(&mut body)?;
    Ok(serde_json::from_slice(&body)
        .or_else(|_| serde_json::from_str(&mend_surrogates(&String::from_utf8_lossy(&body))))
        .ok())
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

fn write(mut output: impl Write, outgoing: &mpsc::Receiver<Option<Message>>) -> io::Result<()> {
    while let Ok(Some(message)) = outgoing.recv() {
        let body = serde_json::to_vec(&message)?;
        output.write_all(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), &body].concat())?;
        output.flush()?;
    }
    Ok(())
}
