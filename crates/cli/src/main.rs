//! The `fo` command. It reads files, calls the other crates and prints; it decides nothing itself.

mod allocator;
mod args;
mod calls;
mod commands;
mod convert;
mod document;
mod explain;
mod fmt;
mod input;
mod output;
mod prove;
mod report;
mod snippet;
mod solve;
mod stats;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use commands::{Cli, Command};
use output::Output;

#[global_allocator]
static ALLOCATOR: fo_engine::Metered<allocator::BySize> = fo_engine::Metered(allocator::BySize);

/// The exit status. The worst one met is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Fine = 0,
    /// An error in a file, or a claim that was not shown to hold.
    Failed = 1,
    /// Wrong usage, or a file that cannot be read or written.
    Unusable = 2,
}

/// A thread with room for the deepest formula that the parser accepts.
fn deep_thread() -> std::thread::Builder {
    std::thread::Builder::new().stack_size(fo_engine::STACK_BYTES)
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    let status = match deep_thread().spawn(move || run(cli)) {
        Ok(thread) => thread.join().unwrap_or(Status::Unusable),
        Err(error) => {
            eprintln!("error: cannot start a thread: {error}");
            Status::Unusable
        }
    };
    ExitCode::from(status as u8)
}

fn run(cli: Cli) -> Status {
    let mut output = Output::new(cli.color);
    let outcome = match &cli.command {
        Command::Solve(options) => solve::run(options, solve::Mode::Everything, &mut output),
        Command::Check(options) => solve::run(options, solve::Mode::Problems, &mut output),
        Command::Fmt(options) => fmt::run(options, &mut output),
        Command::Explain(options) => explain::derivations(options, &mut output),
        Command::Prove(options) => prove::run(options, &mut output),
        Command::Import { file } => convert::import(file, &mut output),
        Command::Export(selection) => convert::export(selection, &mut output),
        Command::Lsp { client_process_id, .. } => fo_server::run_stdio_for(*client_process_id),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "fo", &mut script);
            output.write(script);
            Ok(())
        }
    };
    output.recover(outcome);
    output.flush();
    output.status()
}
