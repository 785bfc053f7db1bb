//! The benchmark. `fo` runs with one job, and its peers in the same run.

mod families;
mod growth;
mod limits;
mod optima;
mod process;
mod programs;
mod prolog;
mod scripts;

use std::path::PathBuf;

use anyhow::Result;
use xshell::Shell;

use process::Runner;
pub use process::measure;

use crate::{build, tools};

#[derive(clap::Args)]
pub struct Options {
    /// Run only the rows whose names contain one of these, such as `heaps`, `programs`, `growth` or `stop`
    filters: Vec<String>,
    /// A folder of .fo files made from SMT-LIB benchmarks; the row is skipped if it is not there
    #[arg(long, default_value = "../shared/corpus/smtlib")]
    smtlib: PathBuf,
    /// A folder of SMT-LIB scripts that state their status; the rows are skipped if it is not there
    #[arg(long, default_value = "../shared/corpus/smtlib-large/rationals")]
    scripts: PathBuf,
    /// Seconds for each query, for every solver
    #[arg(long, default_value_t = 30)]
    timeout: u64,
    /// A command that takes under two seconds is run this often, and its best time is kept
    #[arg(long, default_value_t = 3)]
    runs: usize,
    /// Leave Z3 out
    #[arg(long)]
    no_z3: bool,
    /// Leave Z3, Yices and SWI-Prolog out
    #[arg(long)]
    no_peers: bool,
    /// Measure this binary instead of building one
    #[arg(long)]
    fo: Option<PathBuf>,
}

impl Options {
    fn wants(&self, name: &str) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| name.contains(filter))
    }
}

pub fn run(shell: &Shell, options: &Options) -> Result<()> {
    let runner = Runner {
        fo: options.fo.clone().map_or_else(|| build::binary(shell, build::Options::default()), Ok)?,
        z3: if options.no_z3 || options.no_peers { None } else { Some(tools::z3(shell)?) },
        yices: if options.no_peers || !options.wants("scripts") { None } else { Some(tools::yices(shell)?) },
        prolog: if options.no_peers { None } else { tools::prolog() },
        runs: options.runs,
        folder: tempfile::tempdir()?,
    };
    // A part that fails leaves the others their figures.
    let parts = [families::run, scripts::run, programs::run, optima::run, growth::run, limits::run];
    parts.map(|part| part(&runner, options)).into_iter().collect()
}

/// A Markdown table that appears with its first row.
struct Table(Option<&'static [&'static str]>);

impl Table {
    fn row(&mut self, cells: &[String]) {
        if let Some(headings) = self.0.take() {
            println!("\n| {} |\n{}|", headings.join(" | "), "|---".repeat(headings.len()));
        }
        println!("| {} |", cells.join(" | "));
    }
}

fn duration(seconds: f64) -> String {
    match seconds * 1000.0 {
        millis if millis < 10.0 => format!("{millis:.2} ms"),
        millis if millis < 1000.0 => format!("{millis:.0} ms"),
        _ => format!("{seconds:.2} s"),
    }
}

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}
