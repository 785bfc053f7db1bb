//! How processor time and memory grow when a job is ten times larger.

use anyhow::{Result, ensure};

use super::process::Runner;
use super::{Options, Table, duration, joined};

/// Two chains that meet only at their ends, so unifying their heads walks both.
fn unification(size: usize) -> String {
    let names = joined(size / 2 + 1, " ", |n| format!("x{n} y{n}"));
    let equations = joined(size / 2, " & ", |n| format!("x{n} = f(x{0}) & y{n} = f(y{0})", n + 1));
    format!("solve exists {names}. {equations} & x0 = y0 & x{0} != y{0};", size / 2)
}

fn bounds(size: usize) -> String {
    let chain = joined(size, " & ", |n| format!("x{n} < x{}", n + 1));
    format!("solve exists {}: num. {chain};", joined(size + 1, ", ", |n| format!("x{n}")))
}

fn queries(size: usize) -> String {
    joined(size, "\n", |n| format!("solve  exists z. x < z & y < z & z < {n};"))
}

fn script(size: usize) -> String {
    let step =
        |n| format!("(declare-const x{0} Real) (assert (let ((d (- x{0} x{n}))) (< 0 (ite (< d 1) d 1))))", n + 1);
    format!("(declare-const x0 Real)\n{}", joined(size, "\n", step))
}

/// A row's name, the command, and the input at a size.
type Job = (&'static str, &'static str, fn(usize) -> String);

pub fn run(runner: &Runner, options: &Options) -> Result<()> {
    let solve = "solve --jobs 1 --format json --timeout 120";
    let jobs: [Job; 6] = [
        ("growth: unify equations", solve, unification),
        ("growth: chain of bounds", solve, bounds),
        ("growth: solve queries", solve, queries),
        ("growth: check queries", "check", queries),
        ("growth: format queries", "fmt --check", queries),
        ("growth: import assertions", "import", script),
    ];
    let mut table = Table(Some(&["job", "10,000", "memory", "100,000", "memory", "time ratio", "memory ratio"]));
    for (name, command, input) in jobs.into_iter().filter(|(name, ..)| options.wants(name)) {
        let [small, large] =
            [10_000, 100_000].map(|size| runner.run(&runner.fo, command, &[runner.write("job", &input(size))?]));
        let (small, large) = (small?, large?);
        ensure!(!large.stderr.contains("error"), "{name}: {}", large.stderr);
        let reason = large.answers().into_iter().find_map(|answer| answer.reason);
        table.row(&[
            name.to_owned(),
            duration(small.cpu_seconds),
            small.memory(),
            duration(large.cpu_seconds) + &reason.map(|reason| format!(" ({reason})")).unwrap_or_default(),
            large.memory(),
            format!("{:.1}", large.cpu_seconds / small.cpu_seconds),
            format!("{:.1}", large.mebibytes / small.mebibytes),
        ]);
    }
    Ok(())
}
