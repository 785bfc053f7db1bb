//! Optima, beside Z3's optimiser. The problems are drawn from fixed seeds.

use anyhow::{Result, ensure};
use fastrand::Rng;

use super::process::Runner;
use super::{Options, Table, duration, joined};

/// Problems in each row.
const PROBLEMS: u64 = 5;

/// A sum of multiples of the variables `x0`, `x1`, …
#[derive(Clone)]
struct Sum(Vec<(i64, usize)>);

/// `sum <= limit`.
struct Inequality {
    sum: Sum,
    limit: i64,
}

/// Maximise a sum where each clause has an inequality that holds.
struct Problem {
    variables: usize,
    objective: Sum,
    clauses: Vec<Vec<Inequality>>,
}

fn smt_number(number: i64) -> String {
    if number < 0 { format!("(- {})", -number) } else { number.to_string() }
}

impl Sum {
    fn fo(&self) -> String {
        joined(self.0.len(), " + ", |at| format!("{}*x{}", self.0[at].0, self.0[at].1))
    }

    fn smt(&self) -> String {
        format!(
            "(+ 0 {})",
            joined(self.0.len(), " ", |at| format!("(* {} x{})", smt_number(self.0[at].0), self.0[at].1))
        )
    }
}

impl Problem {
    fn fo(&self) -> String {
        let clause = |cases: &[Inequality]| {
            format!("({})", joined(cases.len(), " | ", |at| format!("{} <= {}", cases[at].sum.fo(), cases[at].limit)))
        };
        let formula = joined(self.clauses.len(), " & ", |at| clause(&self.clauses[at]));
        format!("maximize {} where {formula};\n", self.objective.fo())
    }

    fn smt(&self) -> String {
        let case = |it: &Inequality| format!("(<= {} {})", it.sum.smt(), smt_number(it.limit));
        let clause =
            |cases: &[Inequality]| format!("(assert (or {}))", joined(cases.len(), " ", |at| case(&cases[at])));
        let variables = joined(self.variables, "", |at| format!("(declare-const x{at} Real)"));
        let clauses = joined(self.clauses.len(), "\n", |at| clause(&self.clauses[at]));
        format!("{variables}\n{clauses}\n(maximize {})(check-sat)(get-objectives)(reset)\n", self.objective.smt())
    }
}

fn not_negative(variables: usize) -> Vec<Vec<Inequality>> {
    (0..variables).map(|var| vec![Inequality { sum: Sum(vec![(-1, var)]), limit: 0 }]).collect()
}

/// 50 variables and 50 constraints, in which a variable occurs with the given chance.
fn linear_program(rng: &mut Rng, density: f64) -> Problem {
    let variables = 50;
    let mut clauses = not_negative(variables);
    for row in 0..variables {
        let term = |var| {
            let coefficient = if var == row { rng.i64(1..=20) } else { rng.i64(-5..=20) };
            (var == row || rng.f64() < density).then_some((coefficient, var))
        };
        let sum = Sum((0..variables).filter_map(term).collect());
        clauses.push(vec![Inequality { sum, limit: rng.i64(100..1000) }]);
    }
    Problem { variables, objective: Sum((0..variables).map(|var| (rng.i64(1..=20), var)).collect()), clauses }
}

/// 6 jobs, each of which visits 6 machines in an order of its own. A variable is the start of a
/// task, and the last is the end of all, which is to be early.
fn job_shop(rng: &mut Rng) -> Problem {
    let (size, end) = (6, 36);
    let lengths: Vec<i64> = (0..end).map(|_| rng.i64(1..100)).collect();
    let before = |first: usize, then| Inequality { sum: Sum(vec![(1, first), (-1, then)]), limit: -lengths[first] };
    let mut clauses = not_negative(end);
    let mut machines = Vec::new();
    for job in 0..size {
        machines.extend(0..size);
        rng.shuffle(&mut machines[job * size..]);
    }
    for task in 0..end {
        clauses.push(vec![before(task, if task % size == size - 1 { end } else { task + 1 })]);
        let rivals = (0..task).filter(|other| machines[*other] == machines[task]);
        clauses.extend(rivals.map(|other| vec![before(task, other), before(other, task)]));
    }
    Problem { variables: end + 1, objective: Sum(vec![(-1, end)]), clauses }
}

/// The optima in Z3's output, written as `fo` writes them. Each follows the objective as it was given.
fn z3_optima(output: &str) -> Vec<String> {
    let optimum = |block: &str| {
        let mut depth = 0;
        let end_of_objective = block.find(|c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            c == ')' && depth == 1
        })?;
        let value = block[end_of_objective..].replace(".0", "");
        let parts: Vec<&str> = value.split(|c: char| !c.is_ascii_digit()).filter(|part| !part.is_empty()).collect();
        Some(format!("{}{}", if value.contains('-') { "-" } else { "" }, parts.join("/")))
    };
    output.split("(objectives").skip(1).filter_map(optimum).collect()
}

pub fn run(runner: &Runner, options: &Options) -> Result<()> {
    type Draw = fn(&mut Rng) -> Problem;
    let families: [(&str, Draw); 3] = [
        ("optima: dense linear programs", |rng| linear_program(rng, 1.0)),
        ("optima: sparse linear programs", |rng| linear_program(rng, 0.15)),
        ("optima: job shops", job_shop),
    ];
    let mut table = Table(Some(&["family", "solved", "fo, processor time", "Z3 solved", "Z3", "Z3 / fo"]));
    for (name, draw) in families.into_iter().filter(|(name, _)| options.wants(name)) {
        let problems: Vec<Problem> = (0..PROBLEMS).map(|seed| draw(&mut Rng::with_seed(seed))).collect();
        let file = runner.write("optima.fo", &problems.iter().map(Problem::fo).collect::<String>())?;
        let ours = runner.solve(&format!("--timeout {}", options.timeout), &[file])?;
        let optima: Vec<String> = ours.answers().into_iter().filter_map(|answer| answer.optimum).collect();
        let mut cells = vec![name.to_owned(), format!("{} of {PROBLEMS}", optima.len()), duration(ours.cpu_seconds)];
        if let Some(z3) = &runner.z3 {
            let script = runner.write("optima.smt2", &problems.iter().map(Problem::smt).collect::<String>())?;
            let theirs = runner.run(z3, &format!("-T:{}", options.timeout * PROBLEMS), &[script])?;
            let expected = z3_optima(&theirs.stdout);
            ensure!(
                optima.len() != expected.len() || optima == expected,
                "{name}: {optima:?}, but Z3 has {expected:?}"
            );
            let ratio = format!("{:.1}", theirs.cpu_seconds / ours.cpu_seconds);
            cells.extend([format!("{} of {PROBLEMS}", expected.len()), duration(theirs.cpu_seconds), ratio]);
        }
        cells.resize(6, "–".to_owned());
        table.row(&cells);
    }
    Ok(())
}
