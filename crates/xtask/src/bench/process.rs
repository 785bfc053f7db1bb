//! The time and peak memory of a process.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result};
use serde::Deserialize;

pub struct Runner {
    pub fo: PathBuf,
    pub z3: Option<PathBuf>,
    pub runs: usize,
    pub folder: tempfile::TempDir,
}

pub struct Measured {
    pub stdout: String,
    pub stderr: String,
    pub seconds: f64,
    /// Time on a processor, which other programs disturb less.
    pub cpu_seconds: f64,
    pub mebibytes: f64,
}

/// A line of `fo solve --format json` that has a verdict.
#[derive(Deserialize)]
pub struct Answer {
    pub line: usize,
    pub verdict: String,
    pub solved: Option<String>,
    pub optimum: Option<String>,
    pub reason: Option<String>,
    pub millis: f64,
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

    /// Runs `program` with the words of `arguments`, then `files`.
    pub fn run(&self, program: &Path, arguments: &str, files: &[impl AsRef<OsStr>]) -> Result<Measured> {
        let once = || {
            // A child starts with its parent's peak memory, so a small new process is its parent.
            let mut command = Command::new(std::env::current_exe()?);
            let output =
                command.args(["measure", "--"]).arg(program).args(arguments.split_whitespace()).args(files).output()?;
            let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
            let figures = stderr.lines().last().and_then(|line| serde_json::from_str(line).ok());
            let (seconds, cpu_seconds, mebibytes) =
                figures.with_context(|| format!("cannot run {}: {stderr}", program.display()))?;
            anyhow::Ok(Measured {
                stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
                stderr,
                seconds,
                cpu_seconds,
                mebibytes,
            })
        };
        let mut best = once()?;
        for _ in 1..if best.seconds < 2.0 { self.runs } else { 1 } {
            best = std::cmp::min_by(best, once()?, |a, b| a.seconds.total_cmp(&b.seconds));
        }
        Ok(best)
    }

    pub fn solve(&self, flags: &str, files: &[PathBuf]) -> Result<Measured> {
        self.run(&self.fo, &format!("solve --jobs 1 --format json {flags}"), files)
    }
}

pub fn measure(command: &[OsString]) -> Result<()> {
    let (program, arguments) = command.split_first().context("no command was given")?;
    let started = Instant::now();
    Command::new(program).args(arguments).status()?;
    let seconds = started.elapsed().as_secs_f64();
    let (cpu_seconds, mebibytes) = usage()?;
    eprintln!("\n[{seconds:.6}, {cpu_seconds:.6}, {mebibytes:.1}]");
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
