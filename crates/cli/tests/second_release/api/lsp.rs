//! All that `fo-lsp` offers.

use fo_logic::Query;
use fo_lsp::*;
use fo_solver::Answer;
use fo_solver::Engine;
use fo_solver::Limits;
use std::io::Read;
use std::io::Write;

fn solver_alias(value: Solver) -> fn(&Query, Engine, &Limits) -> Answer {
    value
}

fn run_stdio() -> ! {
    fo_lsp::run_stdio()
}

fn run_stdio_for(client: Option<u32>) -> ! {
    fo_lsp::run_stdio_for(client)
}

fn serve(input: impl Read + Send + 'static, output: impl Write + Send + 'static, solver: Solver) -> u8 {
    fo_lsp::serve(input, output, solver)
}
