//! `fo explain`.

use crate::{fo, read, root};

const THESIS: &str = "explain --query ex_5_3_4_1 tests/corpus/evaluated-trees.fo";

#[test]
fn the_thesis_example_ends_by_rule_27() {
    let run = fo(&format!("{THESIS} --all"), "");
    let last = run.stdout.lines().rfind(|line| line.starts_with("step ")).unwrap();
    assert!(last.contains("rule 27") && run.stdout.contains("\nanswer: false\n"), "{}", run.stdout);
}

#[test]
fn a_long_run_is_folded_unless_all_is_asked_for_and_can_be_cut() {
    let length = |flags: &str| fo(&format!("explain --query one_move {flags} examples/heaps.fo"), "").stdout.len();
    assert!(length("") < 40_000 && 40_000 < length("--all"));
    fo(&format!("{THESIS} --steps 2"), "").says(0, "cut after 2 steps: ");
}

#[test]
fn a_query_outside_the_chosen_rules_fails_and_the_others_are_still_derived() {
    let run = fo("explain --rules 5 -", "solve exists y. x < y; solve forall x. exists y. y = f(x);");
    run.says(1, "no derivation: ");
    run.says(1, "theory: finite or infinite trees");
    let wrong = fo("explain --rules 7 -", "");
    assert!(wrong.stderr.contains("5, 6 and 28 rules"), "{wrong:?}");
}

#[test]
fn the_table_of_the_papers_names_code_that_exists_and_commands_that_run() {
    let theory = read("docs/theory.md");
    let table = theory.split("## From the papers to the code").nth(1).unwrap().split("\n## ").next().unwrap();
    let quoted: Vec<&str> = table.split('`').skip(1).step_by(2).collect();
    for path in quoted.iter().filter(|text| text.contains("/src")) {
        assert!(root().join("crates/internal").join(path).exists(), "{path}");
    }
    let commands: Vec<&str> = quoted.iter().filter_map(|text| text.strip_prefix("fo ")).collect();
    assert!(commands.len() > 20);
    for command in commands {
        fo(command, "").says(0, "");
    }
}
