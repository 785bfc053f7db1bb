//! Optima, checked against the sentences that define them.

use fo_core::{Direction, Formula, Objective, Quantifier, Query, Relation, Term, Test};
use fo_engine::{Answer, Engine, Optimum, Reason};

use crate::generate::{Features, for_each_query};
use crate::properties::without_queues;
use crate::{is_valid, read, reread, solve, with_stack};

fn term(text: &str) -> Term {
    let Formula::Test(_, term) = read(&format!("solve num({text});")).formula else { unreachable!() };
    term
}

fn problem(direction: Direction, objective: &str, file: &str) -> Query {
    Query { objective: Some(Objective::new(direction, term(objective))), ..read(file) }
}

fn summary(answer: &Answer) -> String {
    match (&answer.optimum, &answer.reason) {
        (Some(Optimum::Attained(value)), _) => format!("{value} at {}", answer.example.as_ref().unwrap()),
        (Some(Optimum::Approached(value)), _) => format!("towards {value}"),
        (Some(Optimum::Unbounded), _) => "unbounded".into(),
        (None, Some(Reason::Between(low, high))) => format!("{:.6} to {:.6}", low.to_f64(), high.to_f64()),
        (None, Some(reason)) => reason.to_string(),
        (None, None) => "none".into(),
    }
}

/// Each row is an objective to maximise, the formula, and the summary of the answer.
fn check(header: &str, rows: &[(&str, &str, &str)]) {
    with_stack(|| {
        for (objective, formula, expected) in rows {
            let query = problem(Direction::Maximize, objective, &format!("{header} solve {formula};"));
            assert_eq!(summary(&solve(&query, Engine::Auto)), *expected, "{objective} where {formula}");
        }
    });
}

#[test]
fn a_bound_is_attained_approached_or_missing() {
    check(
        "",
        &[
            ("3*x + 5*y", "x >= 0 & y >= 0 & x <= 4 & 2*y <= 12 & 3*x + 2*y <= 18", "36 at x = 2 & y = 6"),
            ("x + y", "x < 1 & y <= 1/2", "towards 3/2"),
            ("x", "x <= 1 & 0 < y < x", "1 at x = 1 & y = 1/2"),
            ("x", "x < 1 | x = 1 & p", "1 at x = 1 & p"),
            ("x", "x <= 1 & x != y & y = 1", "towards 1"),
            ("x - y", "x >= y", "unbounded"),
            ("x", "x < 0 & x > 1", "none"),
            ("x", "arbre(x)", "none"),
            ("y", "x = 1", "unbounded"),
            ("7", "x = 1", "7 at x = 1"),
        ],
    );
}

#[test]
fn optima_see_through_quantifiers_trees_and_queues() {
    check(
        "use queues;",
        &[
            ("-x", "forall u: num. 0 <= u <= 2 -> 3*u - 1 <= x", "-5 at x = 5"),
            ("x", "exists u. t = f(x, u) & u = 2 & x <= u", "2 at t = f(2, 2) & x = 2 & u = 2"),
            ("x", "exists x. x = 1", "unbounded"),
            ("x + y", "[x, ..q] = [..q, y] & q = [] & y <= 3", "6 at x = 3 & q = [] & y = 3"),
            ("x", "[x, ..q] = [..q, y] & y < 3", "towards 3"),
        ],
    );
}

#[test]
fn optima_with_products_or_whole_numbers_are_right_or_unknown() {
    check(
        "",
        &[
            ("x*y", "x + y = 10", "25 at x = 5 & y = 5"),
            ("x + y", "x*x + y*y <= 2", "2 at x = 1 & y = 1"),
            ("-x - 1/x", "x > 0", "-2 at x = 1"),
            ("-1/x", "x > 0", "towards 0"),
            ("x*x", "x > 0", "unbounded"),
            ("x", "x*x < 2", "1.414214 to 1.414214"),
            ("n", "int(n) & n*n < 1000", "31 at n = 31"),
            ("n", "n mod 7 = 3", "unbounded"),
        ],
    );
}

/// The optimum is what the verdicts of other queries say that it is.
fn check_optimum(text: &str, direction: Direction, objective: &str) {
    let query = problem(direction, objective, text);
    let answer = solve(&query, Engine::Auto);
    let (objective, margin) = (term(objective), Term::Var("margin".into()));
    let better = if direction == Direction::Maximize { Relation::Gt } else { Relation::Lt };
    let solution = Formula::And(vec![query.formula.clone(), Formula::Test(Test::Num, objective.clone())]);
    let with = |relation, bound: &Term| {
        Formula::And(vec![solution.clone(), Formula::compare(objective.clone(), relation, bound.clone())])
    };
    let beats_margin = Formula::quantified(Quantifier::Exists, solution.free_variables(), with(better, &margin));
    let claim = match answer.optimum.clone() {
        None => !solution.clone(),
        Some(Optimum::Unbounded) => Formula::Test(Test::Num, margin).implies(beats_margin),
        Some(Optimum::Approached(bound)) => {
            let is_worse = Formula::compare(Term::Number(bound.clone()), better, margin);
            Formula::And(vec![is_worse.iff(beats_margin), !with(Relation::Eq, &Term::Number(bound))])
        }
        Some(Optimum::Attained(bound)) => {
            let (example, bound) = (reread(&query, answer.example.as_ref().unwrap().formula()), Term::Number(bound));
            assert!(!is_valid(&query, !example.clone()), "{example} has no solution");
            Formula::And(vec![example.implies(with(Relation::Eq, &bound)), !with(better, &bound)])
        }
    };
    assert!(answer.reason.is_none() && is_valid(&query, claim), "{direction:?} {objective}: {}", summary(&answer));
}

fn check_optima(text: &str) {
    let boxed = text.replacen("solve ", "solve -4 <= x < 5 & -3 < y <= 7/2 & (", 1).replace(';', ");");
    let boxed = boxed.replace("use queues);", "use queues;");
    check_optimum(text, Direction::Minimize, "x");
    check_optimum(&boxed, Direction::Minimize, "x - 2*y");
    check_optimum(&boxed, Direction::Maximize, "y - x/3");
}

#[test]
fn optima_meet_their_definition() {
    for_each_query(400, 4, |seed| Features { numbers: true, ..without_queues(seed) }, check_optima);
}

#[test]
fn optima_with_queues_meet_their_definition() {
    for_each_query(60, 2, |seed| Features { numbers: true, ..crate::queues::with_queues(seed) }, check_optima);
}

#[test]
fn degenerate_linear_programs_meet_the_definition() {
    with_stack(|| {
        for seed in 0..crate::setting("FO_CASES", 100) {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut sum = || (0..4).map(|at| format!("{}*x{at}", rng.i32(-2..=3))).collect::<Vec<_>>().join(" + ");
            let row = |at: usize| format!("{} {} {}", sum(), ["<=", "<=", "<=", "<"][at % 4], at / 3);
            let rows: Vec<String> = (0..12).map(row).collect();
            check_optimum(&format!("solve {};", rows.join(" & ")), Direction::Maximize, &sum());
        }
    });
}

#[test]
fn an_example_gives_the_variables_of_the_objective() {
    with_stack(|| {
        for text in ["maximize x + y where x = 1;", "var y: {a()}; maximize x + y where x = 1;"] {
            let example = solve(&read(text), Engine::Auto).example.unwrap();
            let names: Vec<_> = example.formula().free_variables().into_iter().map(|var| var.name).collect();
            assert_eq!(names, ["x", "y"], "{text}");
        }
    });
}
