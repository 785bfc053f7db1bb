//! Tables, long forms and endless answers, as a person reads them.

use crate::{PATIENT, Run, fo, joined, solve};

fn read_out(text: &str) -> Run {
    fo(&format!("solve {PATIENT} -"), text)
}

#[test]
fn plain_values_are_a_table_with_their_count() {
    let table = "  contingent      2 solutions
                  x   y
                  ──  ─────
                  1   f(1)
                  20  f(20)
";
    read_out("solve (x = 1 | x = 20) & y = f(x);").says(0, table);
}

#[test]
fn a_long_short_form_is_broken_into_lines() {
    let run = read_out(&format!("solve {};", joined(12, " & ", |n| format!("(p{n} | q{n})"))));
    run.says(0, "  contingent      (p0 | q0) & (p1 | q1) & ");
    run.says(0, "\n                & (p6 | q6) & ");
}

#[test]
fn an_endless_answer_ends_in_dots_and_gives_its_reason() {
    let run = fo("solve -", "def natural(x) := x = z() | exists y. x = s(y) & natural(y); solve natural(x);");
    run.says(0, "| …\n  no solved form  the call natural(…) kept growing");
}

#[test]
fn json_has_the_count_and_the_rows_in_each_form() {
    let text = "solve x = 1 | x = 20; solve 2*x = 2 & ~p; solve x < x; solve x < 1; solve x = 1 & y = y; assert x = 1;";
    for form in ["", "--form short"] {
        let answers = fo(&format!("solve --format json {form} {PATIENT} -"), text).answers();
        let counts: Vec<Option<u64>> = answers.iter().map(|answer| answer["count"].as_u64()).collect();
        assert_eq!(counts, [Some(2), Some(1), Some(0), None, None, None], "{form}");
        assert_eq!(answers[0]["rows"], serde_json::json!(["x = 1", "x = 20"]));
    }
    read_out("solve 2*x = 2;").says(0, "  contingent      x = 1\n  solutions       1\n");
}

#[test]
fn a_long_table_is_cut_and_says_how_to_see_the_rest() {
    let text = format!("solve {};", joined(120, " | ", |n| format!("x = c{n}()")));
    read_out(&text).says(0, "… and 20 more; --rows 120 shows all\n");
    assert!(!fo(&format!("solve --rows 120 {PATIENT} -"), &text).stdout.contains("more"));
    assert_eq!(solve(&text).answers()[0]["rows"].as_array().unwrap().len(), 120);
}

#[test]
fn an_assertion_that_is_not_shown_to_hold_says_what_to_do_next() {
    let natural = "def natural(x) := x = z() | exists y. x = s(y) & natural(y);";
    let unknown = fo("check --timeout 1 -", format!("{natural} assert natural(x) -> natural(s(s(x)));"));
    unknown.says(1, "= known: no counterexample was found");
    assert!(unknown.stdout.contains("= try this: ") && !unknown.stdout.contains("it holds when"), "{unknown:?}");
    fo("check -", format!("{natural} assert one': natural(1);")).says(1, r"`fo explain --calls --query 'one'\''' -`");
    assert!(!fo("check -", "assert x = 1;").stdout.contains("--calls"));
}

#[test]
fn check_warns_of_an_assertion_that_rests_on_an_irrational_root() {
    let text = "assert forall x: num. x*x != 2; assert forall x: num. x*x = 2 -> x < 5;";
    fo(&format!("check {PATIENT} -"), text).says(0, "warning[irrational-root]: the assertion holds, but may fail");
    let lines = fo(&format!("check --format json {PATIENT} -"), text).json();
    assert_eq!(lines.iter().map(|line| &line["code"]).collect::<Vec<_>>(), ["irrational-root"]);
}

#[test]
fn a_puzzle_has_its_table_and_then_its_form() {
    let run = read_out("var a, b, c: 1..9; solve a + b + c = 15 & a < b < c;");
    run.says(0, "  contingent      8 solutions\n");
    run.says(0, "4  5  6\n  solved form     ");
}
