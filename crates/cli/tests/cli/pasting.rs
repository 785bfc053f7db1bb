//! An answer can be pasted back into its file, whatever names the file has.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::Value;

use crate::solve;

/// Names that the solver likes to make up.
const NAMES: [&str; 12] = ["other", "other2", "t", "t1", "u", "u1", "v", "v1", "w", "i", "j", "k"];

/// Each needs made-up symbols or bound names in its answer.
const ATOMS: [&str; 9] = [
    "arbre(x)",
    "arbre(x) & arbre(y) & x != y",
    "~finite(x)",
    "x = f(_, y)",
    "x != g(_)",
    "y = g(x) & x != a",
    "(exists m. m = h(m) & x = f(m, m))",
    "(exists m. x = g(m) & 0 < m < 1)",
    "(exists a. x = f(a, a()) & a != y)",
];

fn words(text: &str) -> BTreeSet<&str> {
    text.split(|character: char| !character.is_alphanumeric()).collect()
}

#[test]
fn a_variable_does_not_pass_for_the_constant_that_it_hides() {
    assert_eq!(solve("const a; solve exists a. a = f(a());").column("example"), ["a = f(a())"]);
}

#[test]
fn a_made_up_symbol_avoids_names_that_the_query_does_not_reach() {
    for declaration in ["def other := true;", "const other;", "var other: num;"] {
        assert_eq!(solve(format!("{declaration} solve arbre(x);")).column("example"), ["x = other2()"]);
    }
}

/// Claims that hold if the texts in `answer` mean what they did before they were printed.
fn claims(query: &str, answer: &Value) -> Vec<String> {
    let claim = |field: &str, rest: String| Some(format!("assert ({}) {rest};", answer[field].as_str()?));
    let equivalent = ["short", "solved"].map(|field| claim(field, format!("<-> ({query})")));
    let values = [claim("example", format!("-> ({query})")), claim("counterexample", format!("-> ~({query})"))];
    equivalent.into_iter().chain(values).flatten().collect()
}

#[test]
fn answers_are_pasted_back_under_clashing_names() {
    for seed in 0..12 {
        let mut rng = Rng::with_seed(seed);
        let taken: Vec<&str> = NAMES.into_iter().filter(|_| rng.u8(..4) > 0).collect();
        let declare = |name: &&str| ["def # := true;", "const #;", "var #: num;"][rng.usize(..3)].replace('#', name);
        let preamble = format!("use std; const a; {}\n", taken.iter().map(declare).collect::<String>());
        let random_query = |_| {
            let [left, right] = [(); 2].map(|()| ATOMS[rng.usize(..ATOMS.len())]);
            format!("{left} {} ({right})", ["&", "|", "& ~"][rng.usize(..3)])
        };
        let queries: Vec<String> = (0..6).map(random_query).collect();
        let answers = solve(format!("{preamble}solve {};", queries.join(";\nsolve "))).answers();
        assert_eq!(answers.len(), queries.len(), "seed {seed}");

        let claims: Vec<String> = queries.iter().zip(&answers).flat_map(|(query, it)| claims(query, it)).collect();
        let pasted = claims.join("\n");
        assert!(taken.iter().all(|name| !words(&pasted).contains(name)), "seed {seed}:\n{preamble}{pasted}");
        let verdicts = solve(format!("{preamble}{pasted}")).column("verdict");
        assert_eq!(verdicts, vec!["true"; claims.len()], "seed {seed}:\n{preamble}{pasted}");
    }
}
