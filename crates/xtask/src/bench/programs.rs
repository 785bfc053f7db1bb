//! Recursive programs and puzzles, query by query, beside SWI-Prolog where it can run them.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::families::expectations;
use super::process::{Answer, Runner, SOLVE};
use super::{Options, Table, duration, joined, prolog};

fn file(name: &str) -> PathBuf {
    crate::root().join(format!("tests/corpus/programs/{name}.fo"))
}

/// The answers to a file, each with its best time. All must have their expected verdicts.
fn answers(runner: &Runner, options: &Options, file: &Path) -> Result<Vec<Answer>> {
    let runs = runner.all_runs(&runner.fo, &format!("{SOLVE} --timeout {}", options.timeout), &[file])?;
    let (mut answers, expected) = (runs[0].answers(), expectations(file)?);
    for run in &runs[1..] {
        answers.iter_mut().zip(run.answers()).for_each(|(best, other)| best.millis = best.millis.min(other.millis));
    }
    ensure!(answers.len() == expected.len(), "{}: {}", file.display(), runs[0].stderr);
    for (answer, (line, accepted)) in answers.iter().zip(expected) {
        ensure!(accepted.contains(&answer.verdict), "{}:{line} is {}", file.display(), answer.verdict);
    }
    Ok(answers)
}

pub fn run(runner: &Runner, options: &Options) -> Result<()> {
    if options.wants("programs: recursion") {
        beside_prolog(runner, options)?;
    }
    let mut table = Table(Some(&["programs", "queries", "in all", "slowest", "its time"]));
    let names = ["families", "families-queues", "recursion-queues", "fixed-points", "puzzles"];
    for name in names.into_iter().filter(|name| options.wants(&format!("programs: {name}"))) {
        let answers = answers(runner, options, &file(name))?;
        let slowest = answers.iter().max_by(|a, b| a.millis.total_cmp(&b.millis)).context("there is no query")?;
        table.row(&[
            name.to_owned(),
            answers.len().to_string(),
            duration(answers.iter().map(Answer::seconds).sum()),
            slowest.name.clone().unwrap_or_default(),
            duration(slowest.seconds()),
        ]);
    }
    sizes(runner, options)
}

fn beside_prolog(runner: &Runner, options: &Options) -> Result<()> {
    let file = file("recursion");
    let answers = answers(runner, options, &file)?;
    let theirs = prolog_seconds(runner, &file)?;
    let mut table = Table(Some(&["query", "fo", "SWI-Prolog", "SWI-Prolog / fo"]));
    let mut row = |name: String, ours: f64, theirs: Option<f64>| {
        let cells = theirs.map(|theirs| [duration(theirs), format!("{:.2}", theirs / ours)]);
        table.row(&[[name, duration(ours)], cells.unwrap_or(["–"; 2].map(str::to_owned))].concat());
    };
    for (at, answer) in answers.iter().enumerate() {
        let seconds = theirs.as_ref().map(|all| all.get(at).copied().context("SWI-Prolog left out a query"));
        row(answer.name.clone().unwrap_or_default(), answer.seconds(), seconds.transpose()?);
    }
    let total = answers.iter().map(Answer::seconds).sum();
    row(format!("all {}", answers.len()), total, theirs.map(|all| all.iter().sum()));
    Ok(())
}

/// The best time that SWI-Prolog takes for each query of a file, every one of which has a solution.
fn prolog_seconds(runner: &Runner, file: &Path) -> Result<Option<Vec<f64>>> {
    let Some(swipl) = &runner.prolog else { return Ok(None) };
    let program = runner.write("program.pl", &prolog::program(&std::fs::read_to_string(file)?)?)?;
    let mut best: Vec<f64> = Vec::new();
    for run in runner.all_runs(swipl, "-q -O -g halt", &[program])? {
        let seconds = |line: &str| line.split_once(' ').filter(|(solutions, _)| *solutions != "0")?.1.parse().ok();
        let all: Option<Vec<f64>> = run.stdout.lines().map(seconds).collect();
        let all = all.with_context(|| format!("SWI-Prolog failed: {}{}", run.stdout, run.stderr))?;
        best.resize(all.len(), f64::INFINITY);
        best.iter_mut().zip(all).for_each(|(best, other)| *best = best.min(other));
    }
    Ok(Some(best))
}

/// Appends one element to a list that a definition builds, and asks for the last.
fn append(length: usize) -> String {
    format!(
        "const nil;
        def down(n, x) := n = 0 & x = nil | n > 0 & exists t. x = cons(n, t) & down(n - 1, t);
        def append(x, y, z) := x = nil & y = z | exists h t r. x = cons(h, t) & z = cons(h, r) & append(t, y, r);
        def last(x, e) := x = cons(e, nil) | exists h t. x = cons(h, t) & last(t, e);
        solve exists x z. down({length}, x) & append(x, cons(0, nil), z) & last(z, e);"
    )
}

fn queens(size: usize) -> String {
    let rows = joined(size, " | ", |row| format!("q = {}", row + 1));
    let safe = |i: usize, j: usize| format!(" & q{i} != q{j} & q{i} - q{j} != {0} & q{j} - q{i} != {0}", j - i);
    let queen = |j| format!("row(q{j}){}", joined(j, "", |i| safe(i, j)));
    format!("def row(q) := {rows}; solve {};", joined(size, " & ", queen))
}

fn sizes(runner: &Runner, options: &Options) -> Result<()> {
    let jobs = [
        ("programs: append, 1,000 elements", append(1_000)),
        ("programs: append, 10,000 elements", append(10_000)),
        ("programs: all 92 ways for 8 queens", queens(8)),
        ("programs: all 724 ways for 10 queens", queens(10)),
    ];
    let mut table = Table(Some(&["job", "solving", "whole process", "memory"]));
    for (name, text) in jobs.iter().filter(|(name, _)| options.wants(name)) {
        let run = runner.solve(&format!("--timeout {}", options.timeout), &[runner.write("job.fo", text)?])?;
        let answer = run.answers().pop().with_context(|| format!("{name}: {}", run.stderr))?;
        let reason = answer.reason.as_ref().map(|reason| format!(" ({reason})")).unwrap_or_default();
        table.row(&[(*name).to_owned(), duration(answer.seconds()) + &reason, duration(run.cpu_seconds), run.memory()]);
    }
    Ok(())
}
