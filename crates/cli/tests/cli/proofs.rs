//! `fo prove`.

use fo_explain::Method;

use crate::fo;

#[test]
fn every_method_proves_and_falsifies_in_every_format() {
    for method in Method::ALL {
        for (format, sign) in
            [("text", "Valid."), ("markdown", "```text"), ("latex", "\\end{document}"), ("dot", " -> n")]
        {
            let arguments = format!("prove --method {method} --format {format}");
            fo(&format!("{arguments} examples/proofs.fo"), "").says(0, sign);
            fo(&format!("{arguments} -"), "assert p -> p & q;").says(1, "Not valid");
        }
        fo(&format!("prove --method {method} -"), "assert p -> p & q;").says(1, "  true   p\n  false  q\n");
    }
}

#[test]
fn the_skeleton_expands_propositions_and_leaves_the_rest_opaque() {
    fo("prove -", "def xor(a, b: prop) := ~(a <-> b); assert forall p: prop. exists q: prop. xor(p, q);")
        .says(0, "Valid.");
    fo("prove -", "assert let t := f(x) in t != y | f(x) = y;").says(0, "Valid.");
    fo("prove -", "assert x < y -> x <= y;").says(1, "true, but only by the theory");
    fo("prove -", "assert x <= y -> x < y;").says(1, "Not valid");
}

#[test]
fn whatever_is_proved_is_true() {
    let definitions = "def is[k](x) := x = k; def small[k] := exists x. is[k](x) & x < 2; def both(a, b: prop) := exists x. a & ~b & x = 1;";
    let lookalikes = [
        "small[1] -> small[2]",
        "both(p, q) -> both(q, p)",
        "(let t := 1 in exists x. x = t & x < 2) -> (let t := 2 in exists x. x = t & x < 2)",
        "(let t := 1 in is[1](t)) -> is[1](t)",
        "(let x := y in x < 1) -> x < 1",
    ];
    for claim in lookalikes {
        fo("prove -", format!("{definitions} assert {claim};")).says(1, "Not valid");
    }
}

#[test]
fn latex_has_proof_trees_and_dot_has_diagrams() {
    let text = "assert is_it: p_1 -> p_1;";
    let tree = "\\AxiomC{$[\\textit{p\\_1}]^{1}$}\n\\RightLabel{\\scriptsize $\\to$I (1)}\\UnaryInfC{$";
    fo("prove --method natural --format latex -", text).says(0, tree);
    fo("prove --method natural --format latex -", text).says(0, "\\section*{-:1: is\\_it}");
    fo("prove --method bdd --format dot -", "assert p;")
        .says(1, "n3 [label=\"p\", shape=ellipse];\n  n3 -> n1;\n  n3 -> n2 [style=dashed];");
}

#[test]
fn a_proof_takes_the_premises_of_a_sequent_as_hypotheses() {
    for sequent in ["p, p -> q |= q", "p -> q, p |= q", "p, q |= p & q", "p, p, r |= p", "p, ~p |= q"] {
        for method in ["tableau", "sequent", "natural", "hilbert", "resolution", "dpll", "bdd"] {
            let run = fo(&format!("prove --method {method} -"), format!("solve {sequent};"));
            run.says(0, sequent);
            let premises = run.stdout.lines().filter(|line| line.ends_with("premise")).count();
            let listed = ["tableau", "natural", "hilbert"].contains(&method);
            assert_eq!(premises, if listed { sequent.split(',').count() } else { 0 }, "{}", run.stdout);
        }
    }
    fo("prove -", "solve q, p -> q |= p;").says(1, "Not valid");
}

#[test]
fn shorthands_and_recursive_calls_are_atoms_of_a_proof() {
    fo("prove -", "use std; solve abs(x) > 1 -> abs(x) > 1;").says(0, "abs(x) > 1 -> abs(x) > 1");
    fo("prove -", "def loop := loop | false; solve loop -> loop;").says(0, "loop -> loop");
    fo("prove -", "solve (if p then q else r) & (p xor r) -> q | r;").says(0, "Valid");
}
