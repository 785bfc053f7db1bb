//! The language server of the fo language.

use std::io::{Read, Write};

use fo_logic::Query;
use fo_logic::internal::{Lift, lower};
pub use fo_server::{run_stdio, run_stdio_for};
use fo_solver::{Answer, Engine, Limits};

/// What answers the queries: [`fo_solver::solve`], or a program's own.
pub type Solver = fn(&Query, Engine, &Limits) -> Answer;

/// Serves one client until it leaves, and returns the exit status that LSP asks for.
pub fn serve(input: impl Read + Send + 'static, output: impl Write + Send + 'static, solver: Solver) -> u8 {
    let adapted = move |query: &_, engine, limits: &_| solver(&lower(query), engine, &lower(limits)).lift();
    fo_server::serve(input, output, adapted)
}
