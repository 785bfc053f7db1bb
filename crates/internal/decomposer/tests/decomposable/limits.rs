//! Queries that are too much.

use std::time::Duration;

use fo_decomposer::{Limit, Limits, Rule, Rules, Verdict, explain};

use crate::common::{limits, query};

fn game(moves: usize) -> fo_core::Query {
    query(&format!("{}solve winning[{moves}](x);", include_str!("../../../../../examples/heaps.fo")))
}

#[test]
fn the_size_of_the_formula_is_limited() {
    let derivation = explain(&game(2), Rules::Six, &Limits { size: 1000, steps: 10, ..limits() }).unwrap();
    assert_eq!((derivation.verdict, derivation.result), (Verdict::Unknown(Limit::Size(1000)), None));
}

#[test]
fn so_is_the_number_of_typings() {
    let variables: Vec<String> = (0..40).map(|number| format!("x{number}")).collect();
    let wide = query(&format!("solve y = f({}) & z < 1;", variables.join(", ")));
    let derivation = explain(&wide, Rules::Six, &Limits { size: 5000, ..limits() }).unwrap();
    assert_eq!(derivation.verdict, Verdict::Unknown(Limit::Size(5000)));
}

#[test]
fn a_run_that_stops_anywhere_has_no_verdict_or_the_right_one() {
    let query = query("solve exists y. x = f(y, z) & 0 < y < z & ~exists w. y < w < 1;");
    let run = |effort| {
        let budget = fo_budget::Limits { effort: Some(effort), ..limits().budget };
        explain(&query, Rules::Six, &Limits { budget, ..limits() }).ok()
    };
    let whole = run(u64::MAX).unwrap();
    let mut stopped = 0;
    for derivation in (1..).filter_map(|polls| run(128 * polls)) {
        if derivation.verdict != Verdict::Unknown(Limit::Effort) {
            assert_eq!((derivation.verdict, derivation.result), (whole.verdict, whole.result));
            break;
        }
        stopped += 1;
    }
    assert!(stopped > 3, "{stopped}");
}

#[test]
fn no_time_is_not_enough() {
    let budget = fo_budget::Limits { time: Duration::ZERO, ..limits().budget };
    let outside = explain(&game(1), Rules::Six, &Limits { budget, ..limits() }).unwrap_err();
    assert_eq!(outside.to_string(), "The query could not be normalised (time limit).");
}

#[test]
fn deep_expansions_are_refused() {
    let refusal = |depth: usize| {
        let text = format!("def p[0](x) := x = a(); def p[k](x) := ~p[k - 1](x); solve p[{depth}](x);");
        let run = move || explain(&query(&text), Rules::Five, &limits()).unwrap_err().to_string();
        std::thread::Builder::new().stack_size(fo_budget::STACK_BYTES).spawn(run).unwrap().join().unwrap()
    };
    assert_eq!(refusal(1000), "The query could not be normalised (size limit: more than 500 levels of nesting).");
    assert!(refusal(10_000).contains("the limit of 20000 atoms and terms"));
}

#[test]
fn late_steps_are_counted_and_the_conclusion_is_kept() {
    let derivation = explain(&game(1), Rules::Six, &Limits { steps: 10, ..limits() }).unwrap();
    let rules: Vec<Rule> = derivation.steps[10..].iter().map(|step| step.rule).collect();
    assert_eq!((rules, derivation.verdict), (vec![Rule::Conclusion, Rule::Check, Rule::Check], Verdict::Contingent));
    assert!(derivation.omitted > 100);
}

#[test]
fn a_wide_term_is_read_once() {
    let wide = query(&format!("solve exists x. x = f({});", ["a()"; 1000].join(", ")));
    let derivation = explain(&wide, Rules::Five, &Limits { steps: 0, ..limits() }).unwrap();
    assert_eq!(derivation.verdict, Verdict::True);
}
