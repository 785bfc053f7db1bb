//! The language server: the protocol, the open documents, and when each query is solved.
//!
//! This is the only crate that knows LSP; the features themselves are in `fo-editor`. One thread reads
//! messages and applies edits in order. A request takes a snapshot there and is answered on a pool,
//! and queries are solved on threads of their own, so no solve delays a reply.
//!
//! Modules import in one direction only, in the order of the groups below.

// State: what the client can do and has set, the documents, and the files around them.
mod convert;
mod disk;
mod documents;
mod features;
mod project;
mod settings;
mod signals;
mod threads;

// Scheduling and publishing.
mod publish;
mod scheduler;
mod session;
mod translate;

// Handlers, and the way of a message to them.
mod capabilities;
mod handlers;
mod server;
mod transport;

use std::io::{Read, Write};

use self::scheduler::Backend;
pub use self::scheduler::Solver;

/// Serves one client on standard input and output, then ends the process.
pub fn run_stdio() -> ! {
    run_stdio_for(None)
}

/// [`run_stdio`], which also ends when the process `client` does.
pub fn run_stdio_for(client: Option<u32>) -> ! {
    std::process::exit(serve_process(std::io::stdin(), std::io::stdout(), Backend::Own, client).into())
}

/// Serves one client until it leaves, and returns the exit status that LSP asks for.
pub fn serve(input: impl Read + Send + 'static, output: impl Write + Send + 'static, solver: Solver) -> u8 {
    serve_process(input, output, Backend::Given(solver), None)
}

fn serve_process(
    input: impl Read + Send + 'static,
    output: impl Write + Send + 'static,
    solver: Backend,
    client: Option<u32>,
) -> u8 {
    let run = move || {
        let mut builder = tokio::runtime::Builder::new_current_thread();
        let runtime =
            builder.enable_time().thread_stack_size(fo_engine::STACK_BYTES).max_blocking_threads(32).build()?;
        let status = runtime.block_on(transport::run(input, output, solver, client));
        runtime.shutdown_background();
        status
    };
    let outcome = threads::deep_thread("server").spawn(run).and_then(|thread| thread.join().unwrap_or(Ok(1)));
    outcome.unwrap_or_else(|error| {
        eprintln!("error: cannot start the server: {error}");
        1
    })
}
