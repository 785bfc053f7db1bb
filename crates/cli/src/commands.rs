//! The command line's grammar and its help.

use std::path::PathBuf;

use clap::{ColorChoice, Parser, Subcommand};

use crate::args::{Explain, Fmt, Selection, Solve};
use crate::prove::Prove;

const EXAMPLES: &str = "\
Examples:
  fo solve examples/tour.fo                       answer every query of a file
  echo 'solve exists z. x < z < 1;' | fo solve -  answer one from standard input
  fo check examples                               report errors and failed assertions
  fo explain --query between examples/tour.fo     show each step of the 28 rules
  fo explain --calls examples/lists.fo            show the calls behind each example
  fo prove --method natural examples/proofs.fo    prove propositional formulas
  fo import problem.smt2 | fo solve -             decide an SMT-LIB script

Exit status:
  0  fine
  1  an error in a file, or an assertion not shown to hold
  2  wrong usage, or a file that cannot be read";

/// Solves first-order constraints over finite or infinite trees and rationals.
#[derive(Parser)]
#[command(name = "fo", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// When to use colour; `auto` means on a terminal, unless NO_COLOR is set
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", display_order = 100)]
    pub color: ColorChoice,
}

#[derive(Subcommand)]
pub enum Command {
    /// Answer every query: its verdict, solved form, example and counterexample
    Solve(Solve),
    /// Print only diagnostics and failed assertions
    Check(Solve),
    /// Format files in place, keeping their encoding and line ends
    Fmt(Fmt),
    /// Show why each query has its answer: its derivation step by step, or the calls behind its example
    Explain(Explain),
    /// Prove each query's propositional skeleton, or falsify it
    Prove(Prove),
    /// Print an SMT-LIB script over Real, Int and Bool as a .fo file
    Import {
        /// The script, or `-` for standard input
        file: PathBuf,
    },
    /// Print one query as an SMT-LIB script, for a second opinion from Z3 or cvc5
    Export(Selection),
    /// Run the language server on standard input and output
    Lsp {
        /// Accepted because editors pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
        /// End when the process with this id does
        #[arg(long = "clientProcessId", value_name = "PID")]
        client_process_id: Option<u32>,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}
