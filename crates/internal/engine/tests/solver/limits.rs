//! A query that passes a limit is unknown, with the reason.

use std::time::Duration;

use fo_engine::{Engine, Limits, Reason, Verdict, solve};

use crate::{patient, read, with_stack};

/// Its solved form has 2^40 cases.
fn endless() -> String {
    format!("solve {};", (0..40).map(|at| format!("(p{at} <-> q{at})")).collect::<Vec<_>>().join(" & "))
}

fn stops(limits: Limits, reason: Reason) {
    with_stack(|| {
        for engine in [Engine::Search, Engine::Rules] {
            let answer = solve(&read(&endless()), engine, &limits);
            assert_eq!((answer.obstacle(), &answer.solved), (Some(&reason.clone()), &None));
        }
    });
}

#[test]
fn time_runs_out() {
    stops(Limits { time: Duration::from_millis(20), ..patient() }, Reason::Time);
}

#[test]
fn memory_runs_out() {
    stops(Limits { memory: 1 << 20, ..patient() }, Reason::Memory);
}

#[test]
fn a_cancelled_query_stops() {
    let limits = patient();
    limits.cancel.cancel();
    stops(limits, Reason::Cancelled);
}

#[test]
fn a_number_that_keeps_squaring_meets_a_size_limit() {
    let text = "def p[0](x: num) := x = 3; def p[k](y: num) := exists x: num. p[k - 1](x) & y = x*x; solve p[40](x);";
    with_stack(|| {
        assert!(matches!(solve(&read(text), Engine::Auto, &patient()).verdict, Verdict::Unknown(Reason::Size(_))))
    });
}

#[test]
fn long_fractions_are_computed_exactly() {
    let text = "def newton[0](x) := x = 1; def newton[k](x) := exists y: num. newton[k - 1](y) & x = (y + 2/y)/2;
        solve exists x. newton[13](x) & 0 < x*x - 2 < 1/1000000000000;";
    with_stack(|| assert_eq!(solve(&read(text), Engine::Auto, &patient()).verdict, Verdict::True));
}
