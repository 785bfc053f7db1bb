//! Tables, long forms and endless answers, as a person reads them.

use crate::{PATIENT, Run, fo, joined};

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
