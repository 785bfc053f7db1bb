//! Industrial SMT-LIB scripts without quantifiers, beside Z3 and Yices.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::process::Runner;
use super::{Options, Table, duration};

/// The seconds of each solver. A peer that is left out has none.
#[derive(Clone, Copy, Default)]
struct Times {
    import: f64,
    solve: f64,
    z3: Option<f64>,
    yices: Option<f64>,
}

impl Times {
    fn plus(self, other: Times) -> Times {
        let sum = |total: Option<f64>, more: Option<f64>| more.map(|more| more + total.unwrap_or(0.0));
        Times {
            import: self.import + other.import,
            solve: self.solve + other.solve,
            z3: sum(self.z3, other.z3),
            yices: sum(self.yices, other.yices),
        }
    }

    fn cells(self, name: &str) -> Vec<String> {
        let ours = self.import + self.solve;
        let mut cells = vec![name.to_owned(), duration(self.import), duration(ours)];
        for peer in [self.z3, self.yices] {
            cells.extend(
                peer.map_or(["–"; 2].map(str::to_owned), |theirs| {
                    [duration(theirs), format!("{:.2}", theirs / ours)]
                }),
            );
        }
        cells
    }
}

pub fn run(runner: &Runner, options: &Options) -> Result<()> {
    if !options.wants("scripts") {
        return Ok(());
    }
    let folder = crate::root().join(&options.scripts);
    let Ok(entries) = std::fs::read_dir(&folder) else {
        eprintln!("Skipping scripts: there is no {}.", folder.display());
        return Ok(());
    };
    let mut scripts = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<PathBuf>>>()?;
    scripts.retain(|path| path.extension().is_some_and(|extension| extension == "smt2"));
    scripts.sort();
    let mut table = Table(Some(&["script", "import", "import and solve", "Z3", "Z3 / fo", "Yices", "Yices / fo"]));
    let mut total = Times::default();
    for script in &scripts {
        let times = measure(runner, script, options.timeout)?;
        table.row(&times.cells(&script.file_stem().unwrap_or_default().to_string_lossy()));
        total = total.plus(times);
    }
    table.row(&total.cells(&format!("all {}", scripts.len())));
    Ok(())
}

/// Each solver must find the status that the script states.
fn measure(runner: &Runner, script: &Path, timeout: u64) -> Result<Times> {
    let is_satisfiable = std::fs::read_to_string(script)?.contains(":status sat");
    let import = runner.run(&runner.fo, "import", &[script])?;
    let solve = runner.solve(&format!("--timeout {timeout}"), &[runner.write("script.fo", &import.stdout)?])?;
    let verdicts: Vec<String> = solve.answers().into_iter().map(|answer| answer.verdict).collect();
    ensure!(verdicts == [is_satisfiable.to_string()], "{}: fo says {verdicts:?}", script.display());
    let peer = |program: &Option<PathBuf>, flags: String| {
        let Some(program) = program else { return Ok(None) };
        let run = runner.run(program, &flags, &[script])?;
        let status = if is_satisfiable { "sat" } else { "unsat" };
        ensure!(run.stdout.lines().any(|line| line == status), "{}: {}", program.display(), run.stdout);
        Ok(Some(run.cpu_seconds))
    };
    Ok(Times {
        import: import.cpu_seconds,
        solve: solve.cpu_seconds,
        z3: peer(&runner.z3, format!("-T:{timeout}"))?,
        yices: peer(&runner.yices, format!("--timeout={timeout}"))?,
    })
}
