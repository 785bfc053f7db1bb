//! The command line's grammar and its help.

use std::num::NonZero;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ColorChoice, Parser, Subcommand, ValueEnum};
use fo_analysis::File;
use fo_explain::Method;
use fo_logic::{Notation, Printer};
use fo_solver::Limits;

const EXAMPLES: &str = "\
Examples:
  fo solve examples/tour.fo                       answer every query of a file
  echo 'solve exists z. x < z < 1;' | fo solve -  answer one from standard input
  fo check examples                               report errors and failed assertions
  fo explain --query between examples/tour.fo     show each step of the 28 rules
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
    /// Show the run of the 28 rules, step by step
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

#[derive(Args)]
pub struct Solve {
    /// Files, folders of .fo files, or `-` for standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Only the queries with this name, or the one on this line
    #[arg(short, long, value_name = "NAME")]
    pub query: Option<String>,
    /// `json` is one object a line
    #[arg(long, default_value = "human")]
    pub format: Format,
    /// Write long fractions in full, and not rounded with `≈`; JSON always does
    #[arg(long)]
    pub exact: bool,
    /// The algorithm: the thesis's `rules`, or the faster `search`
    #[arg(long, default_value = "auto")]
    pub engine: Engine,
    /// The solved form: `short`, or the list of `cases` [default: short; both in JSON]
    #[arg(long)]
    pub form: Option<Form>,
    /// How many queries to solve at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZero<usize>>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Fmt {
    /// Files, folders of .fo files, or `-` to format standard input to standard output
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Change nothing; list the files that would change, and exit 1 if there are any
    #[arg(long)]
    pub check: bool,
}

#[derive(Args)]
pub struct Explain {
    #[command(flatten)]
    pub selection: Selection,
    #[arg(long, default_value = "text")]
    pub format: Document,
    /// Unfold the routine steps
    #[arg(long)]
    pub all: bool,
    /// Cut a run after this many steps
    #[arg(long, value_name = "N", default_value_t = fo_explain::MOST_STEPS)]
    pub steps: usize,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Prove {
    #[command(flatten)]
    pub selection: Selection,
    /// The proof system
    #[arg(short, long, default_value = "tableau", value_parser = methods())]
    pub method: Method,
    #[arg(long, default_value = "text")]
    pub format: Document,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Selection {
    /// A .fo file, or `-` for standard input
    pub file: PathBuf,
    /// Only the query with this name, or the one on this line
    #[arg(short, long, value_name = "NAME")]
    pub query: Option<String>,
}

#[derive(Args)]
pub struct Common {
    /// The time limit for each query
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
    /// The memory limit for each query
    #[arg(long, value_name = "MIB", default_value = "1024")]
    memory: NonZero<usize>,
    /// Write formulas with ∀, ∧, ≤ and the like
    #[arg(long)]
    unicode: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Human,
    Json,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Document {
    Text,
    Markdown,
    Latex,
    Dot,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Engine {
    Auto,
    Rules,
    Search,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Form {
    Short,
    Cases,
}

impl Solve {
    /// The solved forms that the output has.
    pub fn forms(&self) -> fo_solver::Form {
        match (self.form, self.format) {
            (None, Format::Json) => fo_solver::Form::Both,
            (Some(Form::Short), _) | (None, Format::Human) => fo_solver::Form::Short,
            (Some(Form::Cases), _) => fo_solver::Form::Cases,
        }
    }
}

impl From<Engine> for fo_solver::Engine {
    fn from(engine: Engine) -> fo_solver::Engine {
        match engine {
            Engine::Auto => fo_solver::Engine::Auto,
            Engine::Rules => fo_solver::Engine::Rules,
            Engine::Search => fo_solver::Engine::Search,
        }
    }
}

impl Common {
    pub fn limits(&self) -> Limits {
        Limits { time: self.timeout, memory: self.memory.get().saturating_mul(1 << 20), ..Limits::default() }
    }

    pub fn printer(&self, file: &File) -> Printer {
        Printer { notation: if self.unicode { Notation::Unicode } else { Notation::Ascii }, ..file.printer() }
    }
}

fn methods() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(Method::ALL.map(Method::name)).try_map(|name| name.parse::<Method>())
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a positive number of seconds, such as 2 or 0.5")
}
