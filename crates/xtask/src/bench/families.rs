//! The families of `tests/corpus`, beside Z3 where it has the theory.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::process::{Answer, Runner};
use super::{Options, Table, duration};

/// The heaps game without its trees, which is the part that Z3 can read.
const NUMERIC_HEAPS: &str = "
def move(i, j, k, l: num) :=
    k = i - 1 & l = j & i > 1 & j > 0 | k = i - 2 & l = j & i > 2 & j > 0
  | k = i & l = j - 1 & i > 0 & j > 1 | k = i & l = j - 2 & i > 0 & j > 2;
def winning[0](i, j: num) := false;
def winning[n](i, j: num) :=
    exists k, l: num. move(i, j, k, l) & forall u, v: num. move(k, l, u, v) -> winning[n - 1](u, v);
";

/// What Z3 is asked to do.
#[derive(Clone, Copy)]
enum Peer {
    /// It has no infinite trees, queues or rational products.
    None,
    Decide,
    Eliminate,
    /// Eliminate the quantifiers of the numeric heaps game at this depth.
    Heaps(u32),
}

struct Family {
    name: &'static str,
    files: Vec<PathBuf>,
    query: Option<&'static str>,
    peer: Peer,
}

fn families(runner: &Runner, options: &Options) -> Result<Vec<Family>> {
    let corpus = crate::root().join("tests/corpus");
    let family = |name, files: &[&str], query, peer| Family {
        name,
        files: files.iter().map(|file| corpus.join(format!("{file}.fo"))).collect(),
        query,
        peer,
    };
    let smtlib = ["quantified.fo", "unquantified.fo"].map(|file| crate::root().join(&options.smtlib).join(file));
    let deeper = |name, game: &str, depth: u32| {
        let text = std::fs::read_to_string(corpus.join(format!("games/{game}.fo")))?;
        let rules: Vec<&str> = text.lines().filter(|line| !line.starts_with("solve ")).collect();
        let text = format!("{}\nsolve winning[{depth}](x); // expect: contingent\n", rules.join("\n"));
        let files = vec![runner.write(&format!("deep-{game}.fo"), &text)?];
        anyhow::Ok(Family { name, files, query: None, peer: Peer::None })
    };
    Ok(vec![
        family("countdown, k = 80", &["games/countdown"], Some("k80"), Peer::None),
        deeper("countdown, k = 300", "countdown", 300)?,
        family("parity, k = 80", &["games/parity"], Some("k80"), Peer::None),
        family("heaps, k = 10", &["games/heaps"], Some("k10"), Peer::Heaps(10)),
        family("heaps, k = 40", &["games/heaps"], Some("k40"), Peer::Heaps(40)),
        deeper("heaps, k = 100", "heaps", 100)?,
        Family { name: "smtlib", files: smtlib.into(), query: None, peer: Peer::Decide },
        family("alternations", &["arithmetic/alternations"], None, Peer::Decide),
        family("boolean", &["arithmetic/boolean"], None, Peer::Decide),
        family("projections", &["arithmetic/projections"], None, Peer::Eliminate),
        family("random trees", &["random/trees", "random/trees-finite"], None, Peer::None),
        family("random mixed", &["random/mixed", "random/mixed-finite"], None, Peer::None),
        family("random queues", &["random/queues", "random/queues-mixed"], None, Peer::None),
        family("products, pair[6]", &["products"], Some("sequence"), Peer::None),
        family("long fractions", &["faults/fractions"], None, Peer::None),
    ])
}

/// The line of each query of a file, and the verdicts that its comment accepts.
pub fn expectations(file: &Path) -> Result<Vec<(usize, String)>> {
    let text = std::fs::read_to_string(file)?;
    let expected = |line: &str| Some(line.split_once("// expect: ")?.1.split(';').next()?.to_owned());
    Ok(text.lines().zip(1..).filter_map(|(line, number)| Some((number, expected(line)?))).collect())
}

pub fn run(runner: &Runner, options: &Options) -> Result<()> {
    let mut table = Table(Some(&[
        "family",
        "solved",
        "fo",
        "median query",
        "slowest",
        "memory",
        "Z3 solved",
        "Z3",
        "memory",
        "Z3 / fo",
    ]));
    let mut wrong = 0;
    for family in families(runner, options)?.iter().filter(|family| options.wants(family.name)) {
        if let Some(missing) = family.files.iter().find(|file| !file.exists()) {
            eprintln!("Skipping {}: there is no {}.", family.name, missing.display());
            continue;
        }
        let query = family.query.map(|name| format!("--query {name}")).unwrap_or_default();
        let ours = runner.solve(&format!("--timeout {} {query}", options.timeout), &family.files)?;
        let answers = ours.answers();
        ensure!(!answers.is_empty(), "no answer for {}: {}", family.name, ours.stderr);
        let mut expected = Vec::new();
        for file in &family.files {
            expected.extend(expectations(file)?);
        }
        expected.retain(|(line, _)| family.query.is_none() || *line == answers[0].line);
        let known = |answer: &Answer| answer.verdict != "unknown";
        let is_wrong = |(answer, (_, accepted)): &(&Answer, &(usize, String))| {
            known(answer) && !accepted.contains(&answer.verdict)
        };
        wrong += answers.iter().zip(&expected).filter(is_wrong).count();
        let mut solved = format!("{} of {}", answers.iter().filter(|answer| known(answer)).count(), expected.len());
        if let Peer::Eliminate = family.peer {
            let tokens = answers.iter().flat_map(|answer| fo_parser::tokens(answer.solved.as_deref().unwrap_or("")));
            solved += &format!(", {} atoms", tokens.filter(|(kind, _)| kind.is_relation()).count());
        }
        let mut times: Vec<f64> = answers.iter().map(Answer::seconds).collect();
        times.sort_by(f64::total_cmp);
        let [median, slowest] = [times.len() / 2, times.len() - 1].map(|rank| duration(times[rank]));
        let cells = [family.name.to_owned(), solved, duration(ours.cpu_seconds), median, slowest, ours.memory()];
        let theirs = z3(runner, family, options.timeout, ours.cpu_seconds)?.unwrap_or(["–"; 4].map(str::to_owned));
        table.row(&[&cells[..], &theirs].concat());
    }
    ensure!(wrong == 0, "{wrong} verdicts were wrong");
    Ok(())
}

/// Z3's cells of a row. It reads what `fo export` writes, all in one process.
fn z3(runner: &Runner, family: &Family, timeout: u64, our_seconds: f64) -> Result<Option<[String; 4]>> {
    let Some(z3) = &runner.z3 else { return Ok(None) };
    let millis = timeout * 1000;
    let eliminate = |tactic: &str| format!("(apply (try-for (then simplify {tactic}) {millis}))");
    let (files, commands) = match family.peer {
        Peer::None => return Ok(None),
        Peer::Decide => (family.files.clone(), vec![format!("(set-option :timeout {millis})(check-sat)")]),
        Peer::Eliminate => (family.files.clone(), vec![eliminate("qe2")]),
        Peer::Heaps(depth) => {
            let text = format!("{NUMERIC_HEAPS}solve winning[{depth}](i, j); // expect: contingent\n");
            (vec![runner.write("heaps.fo", &text)?], vec![eliminate("qe2"), eliminate("qe_rec")])
        }
    };
    let mut scripts = Vec::new();
    for file in &files {
        for (line, _) in expectations(file)? {
            let export = std::process::Command::new(&runner.fo)
                .args(["export", "--query", &line.to_string()])
                .arg(file)
                .output()?;
            ensure!(export.status.success(), "{}", String::from_utf8_lossy(&export.stderr));
            scripts.push(String::from_utf8(export.stdout)?);
        }
    }
    let mut runs = Vec::new();
    for command in commands {
        let script = runner.write("z3.smt2", &scripts.join("(reset)\n").replace("(check-sat)", &command))?;
        // Without sharing in the output, its atoms can be counted.
        let flags = format!("-T:{} pp.min_alias_size=1000000 pp.max_depth=1000000", timeout * scripts.len() as u64 + 1);
        let run = runner.run(z3, &flags, &[script])?;
        runs.push((run.stdout.lines().filter(|line| ["sat", "unsat", "(goals"].contains(line)).count(), run));
    }
    let best = runs.into_iter().min_by(|a, b| b.0.cmp(&a.0).then(a.1.cpu_seconds.total_cmp(&b.1.cpu_seconds)));
    Ok(best.map(|(count, run)| {
        let mut solved = format!("{count} of {}", scripts.len());
        if let Peer::Eliminate = family.peer {
            let atoms: usize = ["(<", "(>", "(= "].iter().map(|atom| run.stdout.matches(atom).count()).sum();
            solved += &format!(", {atoms} atoms");
        }
        let bound = if count < scripts.len() { "over " } else { "" };
        [solved, duration(run.cpu_seconds), run.memory(), format!("{bound}{:.1}", run.cpu_seconds / our_seconds)]
    }))
}
