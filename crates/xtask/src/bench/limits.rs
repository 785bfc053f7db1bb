//! How quickly a limit stops a query, and how quickly input past a limit is refused.

use anyhow::{Context, Result};

use super::process::Runner;
use super::{Options, Table, duration, joined};

/// One pigeon too many, which takes any clause-learning solver exponential time.
fn pigeons(holes: usize) -> String {
    let housed =
        joined(holes + 1, " & ", |bird| format!("({})", joined(holes, " | ", |hole| format!("p{bird}_{hole}"))));
    let pairs = |hole| (1..=holes).flat_map(move |a| (0..a).map(move |b| format!("~(p{a}_{hole} & p{b}_{hole})")));
    format!("solve {housed} & {};", (0..holes).flat_map(pairs).collect::<Vec<_>>().join(" & "))
}

/// A solved form with 2⁴⁰ cases.
fn wide() -> String {
    format!("solve {};", joined(40, " & ", |n| format!("(x{n} = f(y{n}) | x{n} < y{n})")))
}

pub fn run(runner: &Runner, options: &Options) -> Result<()> {
    stops(runner, options)?;
    refusals(runner, options)
}

fn stops(runner: &Runner, options: &Options) -> Result<()> {
    let mut table = Table(Some(&["query", "engine", "limit", "reason", "stopped after", "late by", "memory"]));
    let runs = [("stop: pigeons", pigeons(14), None), ("stop: wide", wide(), None), ("stop: wide", wide(), Some(16))];
    for (name, text, mebibytes) in runs.iter().filter(|(name, ..)| options.wants(name)) {
        for engine in ["search", "rules"] {
            let (flags, limit) = match mebibytes {
                Some(most) => (format!("--timeout {} --memory {most}", options.timeout), format!("{most} MiB")),
                None => ("--timeout 1".to_owned(), "1 s".to_owned()),
            };
            let run = runner.solve(&format!("--engine {engine} {flags}"), &[runner.write("hard.fo", text)?])?;
            let answer = run.answers().pop().with_context(|| format!("{name}: {}", run.stderr))?;
            let seconds = answer.seconds();
            let late = if mebibytes.is_none() && seconds >= 1.0 { duration(seconds - 1.0) } else { "–".to_owned() };
            let reason = answer.reason.unwrap_or(answer.verdict);
            table.row(&[(*name).to_owned(), engine.to_owned(), limit, reason, duration(seconds), late, run.memory()]);
        }
    }
    Ok(())
}

/// A row's name, the command, and its input.
type Refusal = (&'static str, &'static str, fn() -> String);

fn refusals(runner: &Runner, options: &Options) -> Result<()> {
    let refusals: [Refusal; 7] = [
        ("refusal: file size", "solve", || " ".repeat(fo_parser::MAX_FILE_BYTES + 1)),
        ("refusal: nesting", "solve", || format!("solve {}p;", "(".repeat(1_000_000))),
        ("refusal: digits", "solve", || format!("solve x = {};", "9".repeat(1_000_000))),
        ("refusal: index", "solve", || "def p[0] := true; def p[k] := p[k - 1]; solve p[1000000000];".to_owned()),
        ("refusal: instances", "solve", || {
            let family = |n| format!("def p{n}[0] := true; def p{n}[k] := p{n}[k - 1] & p{}[k];", n + 1);
            format!("{} def p200[k] := true; solve p0[10000];", joined(200, "\n", family))
        }),
        ("refusal: proof size", "prove", || pigeons(9).replace("solve", "assert ~(").replace(';', ");")),
        ("refusal: SMT-LIB nesting", "import", || "(".repeat(1_000_000)),
    ];
    let mut table = Table(Some(&["input", "processor time", "memory", "message"]));
    for (name, command, input) in refusals.into_iter().filter(|(name, ..)| options.wants(name)) {
        let run = runner.run(&runner.fo, command, &[runner.write("large", &input())?])?;
        let lines = run.stdout.lines().chain(run.stderr.lines());
        let message = lines.filter_map(|line| Some(&line[line.find("limit of")?..])).next().unwrap_or("NOT REFUSED");
        table.row(&[name.to_owned(), duration(run.cpu_seconds), run.memory(), message.to_owned()]);
    }
    Ok(())
}
