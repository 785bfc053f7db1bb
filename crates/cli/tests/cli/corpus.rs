//! The queries of `tests/corpus` get the answers in their comments.

use crate::{read, solve};

/// Solves the queries of a corpus file that `keep` accepts. Each solved form is then read back, and
/// compared with the formula and the points in the comment.
fn check(file: &str, keep: fn(&str) -> bool) {
    let text = read(format!("tests/corpus/{file}.fo"));
    let (queries, preamble): (Vec<&str>, Vec<&str>) = text.lines().partition(|line| line.starts_with("solve "));
    let (queries, preamble): (Vec<&str>, _) =
        (queries.into_iter().filter(|line| keep(line)).collect(), preamble.join("\n"));
    let answers = solve(format!("{preamble}\n{}", queries.join("\n"))).answers();
    assert!(!queries.is_empty() && answers.len() == queries.len(), "{file}");
    let mut claims = Vec::new();
    for (query, answer) in queries.iter().zip(answers) {
        let solved = answer["solved"].as_str().unwrap_or_default();
        for note in query.rsplit_once("// ").unwrap().1.split("; ") {
            match note.split_once(": ").unwrap() {
                ("expect", verdicts) => {
                    assert!(verdicts.split(" or ").any(|it| answer["verdict"] == it), "{query}\n{answer}")
                }
                ("same", formula) => claims.push(format!("assert ({solved}) <-> ({formula});")),
                ("holds", point) => claims.push(format!("assert {point} -> ({solved});")),
                ("fails", point) => claims.push(format!("assert {point} -> ~({solved});")),
                _ => {}
            }
        }
    }
    let verdicts = solve(format!("{preamble}\n{}", claims.join("\n"))).column("verdict");
    assert_eq!(verdicts.len(), claims.len(), "{file}");
    for (claim, verdict) in claims.iter().zip(verdicts) {
        assert_eq!(verdict, "true", "{file}: {claim}");
    }
}

#[test]
fn the_papers() {
    for file in ["evaluated-trees", "reported", "queues", "products"] {
        check(file, |_| true);
    }
}

#[test]
fn long_fractions_and_nested_periods() {
    for file in ["fractions", "periods"] {
        check(&format!("faults/{file}"), |_| true);
    }
}

#[test]
fn programs() {
    for file in ["recursion", "recursion-queues", "families", "families-queues", "fixed-points"] {
        check(&format!("programs/{file}"), |line| !line.contains("endless: yes"));
    }
}

#[test]
fn random_formulas() {
    for file in ["trees", "trees-finite", "mixed", "mixed-finite", "queues", "queues-mixed"] {
        check(&format!("random/{file}"), |_| true);
    }
}

/// The deeper games and the larger problems are for the benchmark, which checks their verdicts too.
#[test]
fn games_and_arithmetic() {
    for file in ["countdown", "heaps", "parity"] {
        check(&format!("games/{file}"), |line| {
            ["solve k1:", "solve k2:", "solve k4:"].iter().any(|it| line.starts_with(it))
        });
    }
    // These have so many cases that the ways through their diagrams are listed.
    for file in ["heaps", "parity"] {
        check(&format!("games/{file}"), |line| line.starts_with("solve k20:"));
    }
    check("arithmetic/alternations", |line| line.starts_with("solve v4_d4"));
    check("arithmetic/boolean", |line| line.starts_with("solve sat50"));
    check("arithmetic/projections", |line| line.starts_with("solve z1"));
}

/// Checks each query of a file against what its comment says of the fields of its answer.
fn check_fields(file: &str) {
    let text = read(format!("tests/corpus/{file}.fo"));
    let comments: Vec<&str> = text.lines().filter_map(|line| Some(line.split_once("// ")?.1)).collect();
    let answers = solve(&text).answers();
    assert_eq!(answers.len(), comments.len(), "{file}");
    for (comment, answer) in comments.iter().zip(answers) {
        for note in comment.split("; ") {
            let short = answer["short"].as_str().unwrap_or_default();
            let holds = match note.split_once(": ").unwrap_or((note, "")) {
                ("expect", verdict) => answer["verdict"] == verdict,
                (field @ ("short" | "optimum"), wanted) => answer[field] == wanted,
                ("count", count) => answer["count"] == count.parse::<u64>().unwrap(),
                ("atoms", most) => (1..=most.parse().unwrap()).contains(&short.matches(['=', '<', '>']).count()),
                ("values", _) => answer["example"].is_string() || answer["counterexample"].is_string(),
                _ => panic!("{file}: {note} is no known note"),
            };
            assert!(holds, "{file}: not {note} in {answer}");
        }
    }
}

#[test]
fn queries_that_once_had_a_wrong_or_a_poor_answer() {
    for file in ["answers", "queues", "recursion"] {
        check_fields(&format!("faults/{file}"));
    }
}
