//! `fo prove`.

use fo_explainer::System;

use crate::{fo, joined};

#[test]
fn every_method_proves_and_falsifies_in_every_format() {
    for method in System::ALL {
        for (format, sign) in
            [("text", "Valid."), ("markdown", "```fo"), ("latex", "\\end{document}"), ("dot", " [label=")]
        {
            let arguments = format!("prove --method {method} --format {format}");
            fo(&format!("{arguments} examples/proofs.fo"), "").says(0, sign);
            fo(&format!("{arguments} -"), "assert p -> p & q;").says(1, "valid");
        }
        fo(&format!("prove --method {method} -"), "assert p -> p & q;").says(1, "  true   p\n  false  q\n");
        let sign = if *method == System::Table { "<td bgcolor=" } else { " -> n" };
        fo(&format!("prove --method {method} --format dot -"), "assert p -> p & q;").says(1, sign);
    }
}

#[test]
fn a_truth_table_marks_its_falsifying_rows_and_has_a_limit() {
    let text = "assert x < 1 | q -> q;";
    fo("prove -m table --format markdown -", text)
        .says(1, "| **T** | **F** | **T** | **F** | falsifies |\n| T | T | T | T |  |\n");
    fo("prove -m table --format markdown -", text).says(1, "| x \\< 1 | q | x \\< 1 \\| q |");
    fo("prove -m table --format dot -", text).says(1, "<td>x &lt; 1 | q -&gt; q</td>");
    let wide = |count| format!("assert {} | ~p0;", joined(count, " | ", |n| format!("p{n}")));
    fo("prove -m table -", wide(8)).says(0, "   (7)  p0 | p1 | p2 | p3 | p4 | p5 | p6 | p7\n");
    fo("prove -m table -", wide(9)).says(1, "Refused: a truth table takes at most 8 variables, and this one has 9");
}

#[test]
fn the_order_of_a_diagram_is_the_readers() {
    let pairs = "assert a & x | b & y | c & z;";
    let nodes = |order| fo(&format!("prove -m bdd --order {order} -"), pairs).stdout.matches(" node\n").count();
    assert_eq!([nodes("a"), nodes("a,b,c"), nodes("z,c,y,b")], [6, 14, 6]);
    fo("prove -m bdd --order q,f(x,y)=z -", "assert p | f(x, y) = z | q;").says(1, "in the order q, f(x, y) = z, p,");
    fo("prove -m bdd --order q -", "assert p | ~p; assert p & q -> q;").says(0, "in the order q, p,");
    fo("prove -m bdd --order a,w -", pairs).says(2, "`w`, which no query has as a variable; choose from `a`, `x`, ");
    fo("prove -m bdd --order a,b,a -", pairs).says(2, "names `a` twice");
    fo("prove -m bdd --order a,,b -", pairs).says(2, "has an empty name");
    fo("prove --order a -", pairs).says(2, "add `--method bdd`");
}

#[test]
fn all_unfolds_a_construction_and_a_long_saturation() {
    let chain = format!("solve p0, {} |= p9;", joined(9, ", ", |n| format!("p{n} -> p{}", n + 1)));
    for (method, sign) in [("bdd", "Construction: folded"), ("resolution", " needed\n")] {
        let [short, long] = ["", "--all"].map(|all| fo(&format!("prove -m {method} {all} -"), &chain));
        short.says(0, sign);
        assert!(!long.stdout.contains(sign) && long.stdout.lines().count() > 2 * short.stdout.lines().count());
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
        .says(1, "n1 [label=\"p\", shape=ellipse];\n  n1 -> n2;\n  n1 -> n3 [style=dashed];");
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
