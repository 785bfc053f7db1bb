//! The options of the commands.

use std::num::NonZero;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};
use fo_analyzer::File;
use fo_core::{Notation, Printer};
use fo_engine::Limits;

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
    /// The most rows of a table of solutions; JSON has them all
    #[arg(long, value_name = "N", default_value_t = 100)]
    pub rows: usize,
    /// The algorithm: the thesis's `rules`, or the faster `search`
    #[arg(long, default_value = "auto")]
    pub engine: Engine,
    /// The solved form: `short`, or the list of `cases` [default: short; both in JSON]
    #[arg(long)]
    pub form: Option<Form>,
    /// How many queries to solve at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZero<usize>>,
    /// Give the time and the counts of each phase of the solver
    #[arg(long)]
    pub stats: bool,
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
    /// Show only the tree of calls behind an example, with at most about N lines
    #[arg(long, value_name = "N", num_args = 0..=1, require_equals = true)]
    pub calls: Option<Option<usize>>,
    /// The thesis's procedure with this many rules: 5 or 6 for a decomposable theory, 28 for evaluated trees
    #[arg(long, value_name = "5|6|28", default_value = "28", value_parser = rules)]
    pub rules: fo_explainer::Rules,
    /// Unfold the sub-derivations and the routine steps
    #[arg(long)]
    pub all: bool,
    /// Cut a run after this many steps
    #[arg(long, value_name = "N", default_value_t = fo_explainer::MOST_STEPS)]
    pub steps: usize,
    #[command(flatten)]
    pub common: Common,
}

fn rules(count: &str) -> Result<fo_explainer::Rules, &'static str> {
    count.parse().unwrap_or(0).try_into()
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
    /// The time limit for each query [default: 10, or none with --effort]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// A limit in steps for each query, which ends it at the same place on every machine
    #[arg(long, value_name = "STEPS")]
    effort: Option<NonZero<u64>>,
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
    pub fn forms(&self) -> fo_engine::Form {
        match (self.form, self.format) {
            (None, Format::Json) => fo_engine::Form::Both,
            (Some(Form::Short), _) | (None, Format::Human) => fo_engine::Form::Short,
            (Some(Form::Cases), _) => fo_engine::Form::Cases,
        }
    }
}

impl From<Engine> for fo_engine::Engine {
    fn from(engine: Engine) -> fo_engine::Engine {
        match engine {
            Engine::Auto => fo_engine::Engine::Auto,
            Engine::Rules => fo_engine::Engine::Rules,
            Engine::Search => fo_engine::Engine::Search,
        }
    }
}

impl Common {
    pub fn limits(&self) -> Limits {
        let usual = Limits::default();
        Limits {
            time: self.timeout.unwrap_or(if self.effort.is_some() { Duration::MAX } else { usual.time }),
            effort: self.effort.map(NonZero::get),
            memory: self.memory.get().saturating_mul(1 << 20),
            ..usual
        }
    }

    pub fn printer(&self, file: &File) -> Printer {
        Printer { notation: if self.unicode { Notation::Unicode } else { Notation::Ascii }, ..file.printer() }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a positive number of seconds, such as 2 or 0.5")
}
