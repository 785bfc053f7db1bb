//! Messages on a byte stream.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use futures::StreamExt;
use tokio::sync::oneshot;
use tokio::time::MissedTickBehavior;

use super::runtime::{POLL, Runtime, deep_thread, start_solver};
use crate::connection::Connection;
use crate::host::Host;
use crate::message::{Incoming, Message};
use crate::scheduler::Backend;

/// How long the last messages may take to leave.
const FLUSH: Duration = Duration::from_millis(200);

pub(super) async fn run(
    input: impl Read + Send + 'static,
    output: impl Write + Send + 'static,
    backend: Backend,
    client_process: Option<u32>,
) -> io::Result<u8> {
    let (incoming, mut inbox) = tokio::sync::mpsc::channel(16);
    let (to_writer, outbox) = mpsc::channel();
    let (writing, mut written) = oneshot::channel();
    deep_thread("reader").spawn(move || {
        let mut input = BufReader::new(input);
        while read(&mut input).is_ok_and(|message| incoming.blocking_send(message).is_ok()) {}
    })?;
    deep_thread("writer").spawn(move || writing.send(write(output, &outbox)))?;

    let (runtime, cores) = (Arc::new(Runtime::new()), std::thread::available_parallelism().map_or(1, usize::from));
    let (mut connection, mut outgoing) = Connection::new(runtime.clone(), backend, (cores / 2).clamp(1, 4));
    connection.solvers().into_iter().try_for_each(|(lane, solver)| start_solver(lane, solver))?;
    client_process.into_iter().for_each(|id| runtime.watch_process(id));
    tokio::spawn(async move {
        while let Some(message) = outgoing.next().await {
            _ = to_writer.send(message);
        }
    });

    let mut polls = tokio::time::interval(POLL);
    polls.set_missed_tick_behavior(MissedTickBehavior::Delay);
    loop {
        tokio::select! {
            message = inbox.recv() => match message {
                Some(message) => if connection.receive(message).await.is_break() { break },
                None => break,
            },
            _ = polls.tick() => connection.check_disk(&[]),
            () = runtime.orphaned.notified() => break,
            _ = &mut written => return Ok(connection.close()),
        }
    }
    let status = connection.close();
    _ = tokio::time::timeout(FLUSH, written).await;
    Ok(status)
}

/// The next message. One without a length is empty, and so malformed. The end of input is an error.
fn read(input: &mut impl BufRead) -> io::Result<Incoming> {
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
    Ok(Incoming::read(&body))
}

fn write(mut output: impl Write, outbox: &mpsc::Receiver<Message>) -> io::Result<()> {
    for message in outbox {
        let body = serde_json::to_vec(&message)?;
        output.write_all(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), &body].concat())?;
        output.flush()?;
    }
    Ok(())
}
