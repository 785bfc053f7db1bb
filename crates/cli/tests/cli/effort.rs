//! `--effort` and `--stats`.

use serde_json::Value;

use crate::fo;

const QUERY: &str = "const nil; def len(l, n) := l = nil & n = 0 | exists h t. l = c(h, t) & len(t, n - 1) & n > 0;
    assert forall n: num. len(c(1, c(2, nil)), n) -> exists k: int. n < 3*k & k < n;";

fn answer(options: &str) -> Value {
    let run = fo(&format!("solve --format json {options} -"), QUERY);
    run.answers().remove(0)
}

fn steps(answer: &Value) -> u64 {
    answer["stats"].as_object().unwrap().values().map(|phase| phase["steps"].as_u64().unwrap()).sum()
}

#[test]
fn the_steps_that_are_counted_are_those_that_are_limited() {
    let whole = answer("--stats");
    assert_eq!(whole["verdict"], "true");
    assert!(whole["stats"]["unfold"]["unfoldings"].as_u64() >= Some(3), "{whole}");
    let enough = answer(&format!("--stats --effort {}", steps(&whole) + 1));
    assert_eq!((&enough["verdict"], steps(&enough)), (&whole["verdict"], steps(&whole)));
    assert_eq!(answer(&format!("--effort {}", steps(&whole) / 8))["verdict"], "unknown");
    assert_eq!(answer("").get("stats"), None);
}

#[test]
fn an_assertion_that_needs_more_steps_fails_the_check() {
    let pairs: Vec<String> = (0..40).map(|at| format!("(p{at} | q{at})")).collect();
    let text = format!("assert {0} -> {0};", pairs.join(" & "));
    fo("check --effort 10 -", &text).says(1, "effort limit");
    fo("check --effort 1000000 --stats -", &text).says(0, "nodes: ");
}
