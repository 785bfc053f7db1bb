//! `fo explain`.

use crate::{fo, solve};

const THESIS: &str = "explain --query ex_5_3_4_1 tests/corpus/evaluated-trees.fo";

#[test]
fn the_thesis_example_ends_by_rule_27() {
    let run = fo(&format!("{THESIS} --all"), "");
    let last = run.stdout.lines().rfind(|line| line.starts_with("step ")).unwrap();
    assert!(last.contains("rule 27") && run.stdout.contains("\nanswer: false\n"), "{}", run.stdout);
}

#[test]
fn each_printed_step_reads_back_as_an_equivalent_formula() {
    let query = "exists z. x = f(z) & (z < y | z = g(z))";
    let run = fo("explain --all -", format!("solve {query};"));
    let claims: Vec<String> = run
        .stdout
        .lines()
        .filter_map(|line| line.strip_prefix("    "))
        .map(|step| format!("assert ({query}) <-> ({step});"))
        .collect();
    assert!(claims.len() > 4, "{run:?}");
    assert_eq!(solve(claims.join("\n")).column("verdict"), vec!["true"; claims.len()]);
}

#[test]
fn routine_steps_fold_and_a_long_run_is_cut() {
    let count = |flags: &str| {
        fo(&format!("explain --query one_move {flags} examples/heaps.fo"), "")
            .stdout
            .lines()
            .filter(|line| line.starts_with("step"))
            .count()
    };
    assert!(count("") < count("--all"));
    fo(&format!("{THESIS} --steps 2"), "").says(0, "cut after 2 steps: ");
}
