//! The host for a machine with threads and a disk.
//!
//! One thread applies the messages in order. A request takes a snapshot there and is answered on a pool,
//! and queries are solved on threads of their own, so no solve delays a reply.

mod disk;
mod runtime;
mod transport;

use std::io::{Read, Write};

use crate::scheduler::{Backend, Solver};

/// Serves one client on standard input and output, then ends the process.
pub fn run_stdio() -> ! {
    run_stdio_for(None)
}

/// [`run_stdio`], which also ends when the process `client` does.
pub fn run_stdio_for(client: Option<u32>) -> ! {
    std::process::exit(serve_process(std::io::stdin(), std::io::stdout(), Backend::Own, client).into())
}

/// Serves one client until it leaves, and returns the exit status that LSP asks for.
pub fn serve(input: impl Read + Send + 'static, output: impl Write + Send + 'static, solver: impl Solver) -> u8 {
    serve_process(input, output, Backend::Given(std::sync::Arc::new(solver)), None)
}

fn serve_process(
    input: impl Read + Send + 'static,
    output: impl Write + Send + 'static,
    backend: Backend,
    client: Option<u32>,
) -> u8 {
    let run = move || {
        let mut builder = tokio::runtime::Builder::new_current_thread();
        let runtime =
            builder.enable_time().thread_stack_size(fo_engine::STACK_BYTES).max_blocking_threads(32).build()?;
        let status = runtime.block_on(transport::run(input, output, backend, client));
        runtime.shutdown_background();
        status
    };
    let outcome = runtime::deep_thread("server").spawn(run).and_then(|thread| thread.join().unwrap_or(Ok(1)));
    outcome.unwrap_or_else(|error| {
        eprintln!("error: cannot start the server: {error}");
        1
    })
}
