//! The language server: the protocol, the open documents, and when each query is solved.
//!
//! This is the only crate that knows LSP; the features themselves are in `fo-ide`. One thread reads
//! messages and applies edits in order. A request takes a snapshot there and is answered on a pool,
//! and queries are solved on threads of their own, so no solve delays a reply.

mod capabilities;
mod convert;
mod disk;
mod documents;
mod handlers;
mod publish;
mod scheduler;
mod server;
mod session;
mod settings;
mod transport;

use std::io::{Read, Write};

use fo_logic::Query;
use fo_solver::{Answer, Engine, Limits};

/// What answers the queries of the open documents.
pub type Solver = fn(&Query, Engine, &Limits) -> Answer;

/// Serves one client on standard input and output, then ends the process.
pub fn run_stdio() -> ! {
    std::process::exit(serve(std::io::stdin(), std::io::stdout(), fo_solver::solve).into())
}

/// Serves one client until it leaves, and returns the exit status that LSP asks for.
pub fn serve(input: impl Read + Send + 'static, output: impl Write + Send + 'static, solver: Solver) -> u8 {
    let run = move || {
        let mut builder = tokio::runtime::Builder::new_current_thread();
        let runtime =
            builder.enable_time().thread_stack_size(fo_solver::STACK_BYTES).max_blocking_threads(32).build()?;
        let status = runtime.block_on(transport::run(input, output, solver));
        runtime.shutdown_background();
        status
    };
    let outcome = deep_thread("server").spawn(run).and_then(|thread| thread.join().unwrap_or(Ok(1)));
    outcome.unwrap_or_else(|error| {
        eprintln!("error: cannot start the server: {error}");
        1
    })
}

/// A thread with room for the deepest formula that the parser accepts.
fn deep_thread(name: &str) -> std::thread::Builder {
    std::thread::Builder::new().name(name.into()).stack_size(fo_solver::STACK_BYTES)
}
