//! The time and peak memory of a process.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use serde::Deserialize;

pub const SOLVE: &str = "solve --jobs 1 --format json";

pub struct Runner {
    pub fo: PathBuf,
    pub z3: Option<PathBuf>,
    pub yices: Option<PathBuf>,
    pub prolog: Option<PathBuf>,
    pub runs: usize,
    pub folder: tempfile::TempDir,
}

pub struct Measured {
    pub stdout: String,
    pub stderr: String,
    /// Time on a processor, which other programs disturb less.
    pub cpu_seconds: f64,
    pub mebibytes: f64,
}

/// A line of `fo solve --format json` that has a verdict.
#[derive(Deserialize)]
pub struct Answer {
    pub line: usize,
    pub name: Option<String>,
    pub verdict: String,
    pub solved: Option<String>,
    pub optimum: Option<String>,
    pub reason: Option<String>,
    pub millis: f64,
}

impl Answer {
    pub fn seconds(&self) -> f64 {
        self.millis / 1000.0
    }
}

impl Measured {
    pub fn answers(&self) -> Vec<Answer> {
        self.stdout.lines().filter_map(|line| serde_json::from_str(line).ok()).collect()
    }

    pub fn memory(&self) -> String {
        format!("{:.0} MiB", self.mebibytes)
    }
}

impl Runner {
    pub fn write(&self, name: &str, text: &str) -> Result<PathBuf> {
        let path = self.folder.path().join(name);
        std::fs::write(&path, text)?;
        Ok(path)
    }

    /// The best run of `program` with the words of `arguments`, then `files`.
    pub fn run(&self, program: &Path, arguments: &str, files: &[impl AsRef<OsStr>]) -> Result<Measured> {
        let runs = self.all_runs(program, arguments, files)?;
        runs.into_iter().min_by(|a, b| a.cpu_seconds.total_cmp(&b.cpu_seconds)).context("there was no run")
    }

    pub fn all_runs(&self, program: &Path, arguments: &str, files: &[impl AsRef<OsStr>]) -> Result<Vec<Measured>> {
        let once = || {
            // A child starts with its parent's peak memory, so a small new process is its parent.
            let mut command = Command::new(std::env::current_exe()?);
            let output =
                command.args(["measure", "--"]).arg(program).args(arguments.split_whitespace()).args(files).output()?;
            let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
            let figures = stderr.lines().last().and_then(|line| serde_json::from_str(line).ok());
            let (cpu_seconds, mebibytes) =
                figures.with_context(|| format!("cannot run {}: {stderr}", program.display()))?;
            anyhow::Ok(Measured {
                stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
                stderr,
                cpu_seconds,
                mebibytes,
            })
        };
        let mut runs = vec![once()?];
        while runs.len() < self.runs && runs[0].cpu_seconds < 2.0 {
            runs.push(once()?);
        }
        Ok(runs)
    }

    pub fn solve(&self, flags: &str, files: &[PathBuf]) -> Result<Measured> {
        self.run(&self.fo, &format!("{SOLVE} {flags}"), files)
    }
}

pub fn measure(command: &[OsString]) -> Result<()> {
    let (program, arguments) = command.split_first().context("no command was given")?;
    Command::new(program).args(arguments).status()?;
    let (cpu_seconds, mebibytes) = usage()?;
    eprintln!("\n[{cpu_seconds:.6}, {mebibytes:.1}]");
    Ok(())
}

/// The processor time and the peak memory of this process's children.
#[cfg(unix)]
fn usage() -> Result<(f64, f64)> {
    use nix::sys::resource::{UsageWho, getrusage};
    use nix::sys::time::TimeValLike;
    let usage = getrusage(UsageWho::RUSAGE_CHILDREN)?;
    let unit = if cfg!(target_os = "macos") { 1024.0 * 1024.0 } else { 1024.0 };
    Ok(((usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e6, usage.max_rss() as f64 / unit))
}

#[cfg(not(unix))]
fn usage() -> Result<(f64, f64)> {
    anyhow::bail!("the benchmark measures memory on Unix only")
}
