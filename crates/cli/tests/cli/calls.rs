//! The tree of calls in `fo explain`.

use crate::{PATIENT, fo};

const COUNT: &str = "def count(n) := n = 0 | n > 0 & count(n - 1);";

#[test]
fn the_tree_follows_the_derivation_of_a_query_with_calls_in_every_format() {
    for (format, call) in [("text", "└─ count(1)"), ("markdown", "└─ count(1)"), ("latex", "Calls that make it true")]
    {
        let explain = |query: &str| fo(&format!("explain {PATIENT} --format {format} -"), format!("{COUNT} {query}"));
        explain("solve count(2);").says(0, call);
        assert!(!explain("solve x < 1;").stdout.to_lowercase().contains("calls"));
    }
}

#[test]
fn the_root_is_what_solve_shows() {
    for (query, label, opening) in
        [("solve count(n) & 2 < n < 5;", "example", ""), ("assert n in {-1, 2} -> count(n);", "counterexample", "~")]
    {
        let text = format!("{COUNT} {query}");
        let shown = fo(&format!("solve {PATIENT} --form short --format json -"), &text).column(label).remove(0);
        let root = format!("calls of the {label}\n    for {shown}\n    {opening}count({})", &shown["n = ".len()..]);
        fo(&format!("explain {PATIENT} --calls -"), &text).says(0, &root);
    }
}

#[test]
fn alone_it_has_a_size_and_can_be_a_graph() {
    let text = format!("{COUNT} solve count(9);");
    fo(&format!("explain {PATIENT} --calls=3 -"), &text).says(0, "└─ count(7)   // not opened");
    fo(&format!("explain {PATIENT} --calls --format dot -"), &text).says(0, "n0 -> n1;");
    fo("explain --calls -", "solve x < 1;").says(0, "The query calls no definition.");
}
