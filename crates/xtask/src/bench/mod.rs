//! The benchmark. Every figure is of a whole process with one job, and Z3 runs in the same run.

mod families;
mod growth;
mod limits;
mod optima;
mod process;

use std::path::PathBuf;

use anyhow::Result;
use xshell::Shell;

use process::Runner;
pub use process::measure;

use crate::{package, tools};

#[derive(clap::Args)]
pub struct Options {
    /// Run only the rows whose names contain one of these, such as `heaps`, `growth` or `stop`
    filters: Vec<String>,
    /// A folder of .fo files made from SMT-LIB benchmarks; the row is skipped if it is not there
    #[arg(long, default_value = "../shared/corpus/smtlib")]
    smtlib: PathBuf,
    /// Seconds for each query, for both solvers
    #[arg(long, default_value_t = 30)]
    timeout: u64,
    /// A command that takes under two seconds is run this often, and its best time is kept
    #[arg(long, default_value_t = 3)]
    runs: usize,
    /// Leave Z3 out
    #[arg(long)]
    no_z3: bool,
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
        fo: options.fo.clone().map_or_else(|| package::binary(shell, package::Options::default()), Ok)?,
        z3: if options.no_z3 { None } else { Some(tools::z3(shell)?) },
        runs: options.runs,
        folder: tempfile::tempdir()?,
    };
    let measured = families::run(&runner, options);
    optima::run(&runner, options)?;
    growth::run(&runner, options)?;
    limits::run(&runner, options)?;
    measured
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
