//! The way of a message to its handler, and of the reply back.
//!
//! tower-lsp's own loop stops at the first malformed message, outlives `exit` while its input is
//! open, and lets a few slow requests hold up the rest. So its service is driven from here.

use std::ops::ControlFlow;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::task::Poll;

use futures::channel::mpsc::{self, UnboundedSender};
use futures::future::BoxFuture;
use futures::stream::{self, BoxStream, PollNext};
use futures::{FutureExt, Sink, SinkExt, StreamExt};
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Request, Response};
use tower_lsp::lsp_types::Url;
use tower_lsp::{ExitedError, LspService};
use tower_service::Service;

use crate::host::Host;
use crate::message::{Incoming, Message};
use crate::scheduler::{Backend, Lane};
use crate::server::Server;
use crate::session::Session;
use crate::task::{Remote, Workers};

/// The messages for the client. They end after [`Connection::close`].
pub type Outgoing = BoxStream<'static, Message>;

/// A server with one client.
pub struct Connection {
    service: LspService<Server>,
    /// Takes the client's responses to the handlers that wait for them.
    responses: Box<dyn Sink<Response, Error = ExitedError> + Send + Unpin>,
    /// `None` ends the outgoing messages.
    replies: UnboundedSender<Option<Message>>,
    is_shut_down: bool,
}

impl Connection {
    /// A server that leaves all solving to `workers`.
    pub fn with_workers(host: Arc<dyn Host>, workers: Arc<dyn Workers>) -> (Connection, Outgoing) {
        let backend = Backend::Remote(Arc::new(Remote::new(host.clone(), workers)));
        Connection::new(host, backend, 1)
    }

    /// `width` is the number of queries that each lane solves at a time.
    pub(crate) fn new(host: Arc<dyn Host>, backend: Backend, width: usize) -> (Connection, Outgoing) {
        let (service, socket) = Server::service(|client| Session::new(client, host, backend, width));
        let (requests, responses) = socket.split();
        let (replies, replied) = mpsc::unbounded();
        let requests = requests.map(|request| Some(Message::Request(without_null_params(request))));
        // What a handler sent while it ran, such as the end of its progress, leaves before its response.
        let messages = stream::select_with_strategy(requests, replied, |(): &mut ()| PollNext::Left);
        let outgoing = messages.scan((), |(), message| std::future::ready(message)).boxed();
        (Connection { service, responses: Box::new(responses), replies, is_shut_down: false }, outgoing)
    }

    fn session(&self) -> &Arc<Session> {
        &self.service.inner().session
    }

    /// The loops that solve queries, which the host must run. Without workers, each needs a thread of its own.
    pub fn solvers(&self) -> Vec<(Lane, BoxFuture<'static, ()>)> {
        self.session().scheduler.solvers()
    }

    /// Makes the change that `message` asks for, or starts on its reply. It breaks at `exit`.
    pub async fn receive(&mut self, Incoming(message): Incoming) -> ControlFlow<()> {
        match message {
            Err(refusal) => _ = self.replies.unbounded_send(Some(Message::Response(refusal))),
            Ok(Message::Response(response)) => _ = self.responses.send(response).await,
            Ok(Message::Request(request)) if request.method() == "exit" => return ControlFlow::Break(()),
            Ok(Message::Request(request)) => {
                self.is_shut_down |= request.method() == "shutdown";
                self.dispatch(request).await;
            }
        }
        ControlFlow::Continue(())
    }

    /// Reads again the imported files that `touched` names, and any other that has changed.
    pub fn check_disk(&self, touched: &[Url]) {
        let changed = self.session().documents.check_disk(touched);
        if !changed.is_empty() {
            self.session().changed(&changed, None, false);
        }
    }

    /// Stops all work, and gives the exit status that LSP asks for.
    pub fn close(&self) -> u8 {
        self.session().end();
        _ = self.replies.unbounded_send(None);
        u8::from(!self.is_shut_down)
    }

    /// Runs a handler up to its first wait, so that it sees the documents as they were when it was
    /// sent, and leaves the rest to a task.
    async fn dispatch(&mut self, request: Request) {
        let (id, replies) = (request.id().cloned(), self.replies.clone());
        _ = std::future::poll_fn(|context| self.service.poll_ready(context)).await;
        let call = AssertUnwindSafe(self.service.call(request)).catch_unwind();
        let mut reply = Box::pin(async move {
            let response = match call.await {
                Ok(Ok(Some(response))) => Some(response),
                Ok(_) => id.map(|id| Response::from_error(id, Error::method_not_found())),
                Err(_) => id.map(|id| Response::from_error(id, Error::internal_error())),
            };
            response.map(|response| replies.unbounded_send(Some(Message::Response(response))));
        });
        if futures::poll!(&mut reply) == Poll::Pending {
            self.session().host.spawn(reply);
        }
    }
}

/// JSON-RPC allows an object, an array or no parameters, but tower-lsp writes `null` for none.
fn without_null_params(request: Request) -> Request {
    if request.params() != Some(&Value::Null) {
        return request;
    }
    let (method, id, _) = request.into_parts();
    id.into_iter().fold(Request::build(method), |builder, id| builder.id(id)).finish()
}
