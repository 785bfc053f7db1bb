//! A query that passes a limit is unknown, with the reason.

use std::time::Duration;

use fo_engine::{Clock, Engine, Limits, Reason, Verdict, solve};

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
fn steps_run_out_and_no_clock_is_needed() {
    let clock = Clock::new(Duration::default);
    stops(Limits { time: Duration::MAX, effort: Some(50_000), clock, ..patient() }, Reason::Effort);
}

/// Whatever part of an answer comes before the stop is that of the whole answer, or is left out.
#[test]
fn a_stop_anywhere_gives_no_wrong_verdict_or_form() {
    let texts = [
        "solve forall y: num. y > x -> exists z. z = f(y, w) & (w != x | y > 1);",
        "solve exists k: int. x = 3*k + 1 & 0 < x < 20 & x mod 2 = 0;",
        "solve exists y: num. x*y = 1 & y*y < 2 & x < y;",
        "use queues; solve [1, ..x] = [..x, y] & x != [];",
        "const nil; def len(l, n) := l = nil & n = 0 | exists h t. l = c(h, t) & len(t, n - 1) & n > 0; solve len(l, 3);",
    ];
    with_stack(|| {
        for (query, engine) in texts.iter().flat_map(|text| [(read(text), Engine::Search), (read(text), Engine::Rules)])
        {
            let whole = solve(&query, engine, &patient());
            assert_eq!(whole.obstacle(), None);
            let efforts = std::iter::successors(Some(1), |effort| Some(effort + 128 + effort / 8));
            let answers = efforts.map(|effort| solve(&query, engine, &Limits { effort: Some(effort), ..patient() }));
            for answer in answers.take_while(|answer| *answer != whole) {
                assert!(matches!(answer.obstacle(), None | Some(Reason::Effort | Reason::Recursion(_))), "{answer:?}");
                assert!(answer.verdict == whole.verdict || matches!(answer.verdict, Verdict::Unknown(_)));
                assert!(answer.short.is_none() || answer.short == whole.short);
                assert!(answer.solved.is_none() || answer.solved == whole.solved);
            }
        }
    });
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

#[test]
fn a_power_of_a_power_meets_a_size_limit() {
    with_stack(|| {
        let answer =
            solve(&read("solve x = (2^10000)^10000;"), Engine::Auto, &Limits { memory: 64 << 20, ..patient() });
        assert!(matches!(answer.verdict, Verdict::Unknown(Reason::Size(_))), "{:?}", answer.verdict);
    });
}
