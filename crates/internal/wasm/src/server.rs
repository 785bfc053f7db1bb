//! The server as a machine that takes one input at a time.

use std::sync::Arc;

use fo_engine::Clock;
use fo_server::hosting::{Connection, Host, Incoming, Url};
use futures::StreamExt;
use futures::channel::mpsc::{self, UnboundedSender};
use futures::executor::LocalPool;
use futures::task::SpawnExt;

use crate::events::{Emit, Input, Output};
use crate::runtime::{Orders, Runtime};

pub struct Server {
    executor: LocalPool,
    runtime: Arc<Runtime>,
    inputs: UnboundedSender<Input>,
    emit: Emit,
}

impl Server {
    pub fn new(clock: Clock, emit: impl Fn(Output) + Send + Sync + 'static) -> Server {
        let emit: Emit = Arc::new(emit);
        let (runtime, orders) = (Arc::new(Runtime::new(clock, emit.clone())), Arc::new(Orders::new(emit.clone())));
        let (connection, outgoing) = Connection::with_workers(runtime.clone(), orders.clone());
        connection.solvers().into_iter().for_each(|(_, solver)| runtime.spawn(solver));
        let send = emit.clone();
        runtime.spawn(Box::pin(outgoing.for_each(move |message| {
            send(Output::Message(serde_json::to_string(&message).expect("a message is plain JSON")));
            async {}
        })));
        let (inputs, received) = mpsc::unbounded();
        runtime.spawn(Box::pin(serve(connection, received, runtime.clone(), orders)));
        Server { executor: LocalPool::new(), runtime, inputs, emit }
    }

    /// Does all that can be done after `input`.
    pub fn handle(&mut self, input: Input) {
        _ = self.inputs.unbounded_send(input);
        self.runtime.end_due_sleeps();
        loop {
            self.executor.run_until_stalled();
            let spawned = std::mem::take(&mut *self.runtime.spawned.lock());
            if spawned.is_empty() {
                break;
            }
            spawned.into_iter().for_each(|task| _ = self.executor.spawner().spawn(task));
        }
        if let Some(delay) = self.runtime.next_wake() {
            (self.emit)(Output::Wake(delay));
        }
    }
}

async fn serve(
    mut connection: Connection,
    mut inputs: mpsc::UnboundedReceiver<Input>,
    runtime: Arc<Runtime>,
    orders: Arc<Orders>,
) {
    while let Some(input) = inputs.next().await {
        match input {
            Input::Message(json) => {
                if connection.receive(Incoming::read(&json)).await.is_break() {
                    break;
                }
            }
            Input::Woken => {}
            Input::Outcome { order, reply } => orders.settle(order, reply.map_err(Into::into)),
            Input::File { uri, content } => {
                if let Ok(uri) = Url::parse(&uri) {
                    runtime.files.set(&uri, content);
                    connection.check_disk(&[uri]);
                }
            }
        }
    }
    connection.close();
}
