//! `fo import` and `fo export`.

use crate::{fo, joined, read, solve};

const DECLARATIONS: &str =
    "(declare-const x Real) (declare-fun y () Real) (declare-const p Bool) (declare-const q Bool)";

fn import(script: &str) -> String {
    let run = fo("import -", script);
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    run.stdout
}

#[track_caller]
fn is_satisfiable(script: &str) -> bool {
    let run = solve(import(script));
    assert_eq!((run.status, run.answers().len()), (Some(0), 1), "{run:?}");
    run.column("verdict")[0].parse().unwrap()
}

#[test]
fn each_construct_keeps_its_meaning() {
    let definitions = "(define-fun larger ((a Real) (b Real)) Real (ite (< a b) b a))
        (define-fun above ((a Real)) Bool (> a x)) (define-fun twice () Real (* 2 x))
        (define-fun dense () Bool (forall ((z Real)) (>= (ite (< z 0) (- z) z) 0))) (define-fun both ((a Bool)) Bool (and a dense))
        (define-fun scale ((k Real) (a Real)) Real (* k a))
        (declare-const |a b| Real) (declare-const a_b Real) (declare-const forall! Real) (declare-const |solve| Real)";
    // Each holds of all values, and is not empty of content: the script with it is satisfiable.
    let laws = [
        "(= (xor p q p) q)",
        "(= (=> p q p) true)",
        "(= (ite p q (not q)) (= p q))",
        "(not (distinct p q (< x y)))",
        "(= (distinct x y 1) (and (not (= x y)) (not (= x 1)) (not (= y 1))))",
        "(= (< 0 x y) (and (< 0 x) (< x y)))",
        "(= (- x y 1) (+ x (- y) (- 1)))",
        "(= (/ (* 3 x 0.5) 2 3) (* (/ 1 4) x))",
        "(= (let ((x y) (y x)) (- x y)) (- y x))",
        "(let ((d x)) (exists ((x Real)) (> x d)))",
        "(forall ((z Real)) (>= (ite (< z 0) (- z) z) 0))",
        "(not (exists ((z Real)) (< (larger z x) z)))",
        "(forall ((x Real)) (exists ((z Real)) (and (above z) (> z x))))",
        "(= (both p) p)",
        "(= twice (scale 2 x) (+ x x))",
        "(and (! (or p (not p)) :named law) law)",
        "(= (+ (as x Real) -1 -0.5) (- x 1.5))",
        "(= (abs x) (larger x (- x)))",
        "(= (= p q p) (and (=> p q) (=> q p)))",
    ];
    for law in laws {
        assert!(is_satisfiable(&format!("{DECLARATIONS} {definitions} (assert {law})")), "{law}");
        assert!(!is_satisfiable(&format!("{DECLARATIONS} {definitions} (assert (not {law}))")), "{law}");
    }
    assert!(is_satisfiable(
        &format!("{definitions} (assert (distinct |a b| a_b forall! solve))").replace(" x)", " 0)")
    ));
    assert!(is_satisfiable(&read("examples/schedule.smt2")) && is_satisfiable("(check-sat)"));
}

#[test]
fn what_other_solvers_read_is_read() {
    assert!(is_satisfiable("(set-logic QF_UF) (declare-const p Bool) (assert p) (check-sat) (reset) (exit)"));
    assert!(!is_satisfiable(&format!("{DECLARATIONS} (assert (=> p q)) (check-sat-assuming (p (not q)))")));
    let sorts = "(define-sort Money () Real) (define-sort Same (T) T) (declare-const |α| (Same Money))";
    assert!(import(&format!("{sorts} (assert (< 0 |α| 1))")).contains("exists α: num. 0 < α < 1"));
    assert!(import("(check-sat) (get-unsat-core)").contains("`get-unsat-core` is left out"));
}

#[test]
fn elimination_and_objectives_become_open_queries() {
    let file = import(&format!("{DECLARATIONS} (get-qe (exists ((z Real)) (< x z 1)))"));
    assert_eq!(solve(file).column("solved"), ["x < 1"]);
    for (objective, optimum) in [("(maximize (+ x y))", "3"), ("(minimize (let ((s (- x y))) (+ s s)))", "-4")] {
        let file = import(&format!("{DECLARATIONS} (assert (and (<= 0 x 1) (<= 0 y 2))) {objective} (check-sat)"));
        assert_eq!(solve(&file).column("optimum"), [optimum], "{file}");
        assert_eq!(solve(import(&fo("export -", &file).stdout)).column("optimum"), [optimum], "{file}");
    }
}

#[test]
fn shorthands_have_direct_spellings_both_ways() {
    let file = import(&format!("{DECLARATIONS} (assert (xor p (distinct x y (ite q 1 2))))"));
    assert!(file.contains("p xor distinct(x, y, if q then 1 else 2)"), "{file}");
    let script = fo("export -", "use std; var x: num; solve p & (p xor abs(x) < (if q then 1 else 2));").stdout;
    assert!(script.contains("QF_LRA") && script.contains("(xor p") && script.contains("(ite q 1.0 2.0)"), "{script}");
    fo("export -", "var n: 0..9; solve n mod 2 = 1;").says(0, "(set-logic QF_NIA)\n(declare-const n Int)");
}

#[test]
fn sharing_and_depth_cost_no_more_than_the_script() {
    let nested = |step: &str, last: &str, count| {
        format!("{DECLARATIONS} (assert {}{last}{})", step.repeat(count), ")".repeat(count))
    };
    let doubling = |n| format!("(define-fun f{} ((a Real)) Bool (and (f{n} (+ a 1)) (f{n} (* 2 a))))", n + 1);
    let scripts = [
        nested("(let ((x (+ x x))) ", "(< x 1)", 3000),
        nested("(let ((x (ite (< x y) (+ x 1) x))) ", "(< x 1)", 3000),
        nested("(let ((p (xor p (ite p q p)))) ", "p", 3000),
        nested("(or q (not ", "p", 3000) + &")".repeat(3000),
        format!("(define-fun f0 ((a Real)) Bool (< a 0)) {} (assert (f100 1))", joined(100, " ", doubling)),
    ];
    for script in scripts {
        let file = import(&script);
        assert!(file.len() < 20 * script.len(), "{} bytes became {}", script.len(), file.len());
        assert_eq!(fo("check -", file).status, Some(0));
    }
    assert!(!is_satisfiable(&nested("(let ((x (+ x x))) ", "(< x x)", 150)));
}

#[test]
fn other_theories_are_refused_by_name() {
    let refusals = [
        ("(define-sort Row () (Array Int Int)) (declare-const r Row)", "`Array`"),
        ("(assert (= (mod x 2) 0))", "sort `Int`"),
        ("(declare-const n Int) (assert (= (div 1 n) 0))", "division by zero"),
        ("(define-fun square ((a Real)) Real (* a a)) (assert (= (square x) 2))", "non-linear"),
        ("(get-abduct a p)", "`get-abduct`"),
        ("(check-sat) (reset) (declare-const z Real)", "incremental"),
        ("(check-sat-assuming (p)) (check-sat-assuming (q))", "incremental"),
        ("(minimize x) (maximize y)", "one objective"),
        ("(declare-const n (_ BitVec 8))", "`BitVec`"),
        ("(declare-fun f (Real) Real)", "uninterpreted functions"),
        ("(assert (< (* x y) 1))", "non-linear"),
        ("(assert (< (/ x 0) 1))", "division by zero"),
        ("(push 1)", "incremental"),
        ("(check-sat) (assert p)", "incremental"),
        ("(assert (< p 1))", "sort `Real`"),
        ("(assert z)", "-:2:9"),
        ("(assert |p)", "never closed"),
    ];
    for (command, reason) in refusals {
        let run = fo("import -", format!("{DECLARATIONS}\n{command}"));
        run.says(1, reason);
        assert_eq!(run.stdout, "");
    }
}

#[test]
fn export_then_import_keeps_satisfiability() {
    let own = "def near(a, b) := -1 < a - b < 1;
        def sum[0](s: num) := s = 0; def sum[k](s: num) := sum[k - 1](s - k);
        solve exists z. x < z & y < z & z < 1 & x > 1;
        solve forall x. x > 0 -> exists y. 0 < y < x;
        solve exists! x: num. 2*x = 1 | x = 1/2;
        solve exists! x: num, p: prop. x = 1 & (p | ~p);
        solve exists? x: num. x < x;
        solve exists x, y: num. near(x, y) & x > y + 2;
        solve sum[4](10) & ~sum[3](5);
        solve exists abs, x': num. let k := 2 in let small := k*abs < x' in small & ~(abs < x'/2);
        solve ~(forall x: num. x > 0) & finite(1) & ~arbre(2);
        use std; var u: num;
        solve abs(u) + max(u, 1, 2) < 2;
        solve min(u, 1) = (if u > 1 then u else 3);";
    let corpus = read("tests/corpus/arithmetic/alternations.fo");
    for text in [own.to_owned(), corpus.lines().take(12).collect::<Vec<_>>().join("\n")] {
        let answers = solve(&text).answers();
        assert!(answers.len() >= 9);
        for answer in answers {
            let script = fo(&format!("export --query {} -", answer["line"]), &text);
            script.says(0, "A)\n");
            assert_eq!(is_satisfiable(&script.stdout), answer["verdict"] != "false", "{}", script.stdout);
        }
    }
}

#[test]
fn an_assertion_is_exported_negated() {
    let script = fo("export -", "assert forall x: num. x < x + 1;").stdout;
    assert!(script.contains("unsat: the assertion holds") && !is_satisfiable(&script), "{script}");
}

#[test]
fn a_variable_that_may_be_a_tree_needs_the_codatatype() {
    fo("export -", "solve exists x. x = x + 1;")
        .says(0, "(declare-const x Value)\n(assert (= x (add x (number 1.0))))");
    fo("export -", "solve ~(x < 1);").says(0, "(assert (not (and ((_ is number) x) (< (amount x) 1.0))))");
    fo("export -", "solve x = f(x, a());").says(0, "(a/0)\n  (f/2 (f/2.1 Value) (f/2.2 Value))");
}

#[test]
fn what_has_no_faithful_translation_is_refused() {
    fo("export -", "solve finite(x);").says(1, "`finite`");
    fo("export -", "use queues; solve x = [1];").says(1, "queues");
    fo("export -", "use queues; solve ~num(x) & ~arbre(x);").says(1, "queues");
    fo("export -", "solve x*x = 2;").says(1, "over the reals");
    fo("export -", "def even(n) := n = 0 | even(n - 2); solve even(4);").says(1, "`even` is recursive");
    fo("export -", "solve p;\nsolve q;").says(2, "--query");
}

#[test]
fn whole_numbers_keep_their_meaning() {
    let laws = [
        "(= n (+ (* 3 (div n 3)) (mod n 3)))",
        "(and (= (div (- 7) 2) (- 4)) (= (mod (- 7) (- 2)) 1) (= (div 7 (- 2)) (- 3)))",
        "(= (+ 5 (mod (- n) 2)) (+ 5 (mod n 2)))",
        "(= ((_ divisible 2) n) (exists ((k Int)) (= n (* 2 k))))",
        "(and (<= (to_real (to_int x)) x) (< x (+ (to_int x) 1)))",
        "(= (is_int x) (= x (to_real (to_int x))))",
        "(forall ((k Int)) (not (< n k (+ n 1))))",
        "(>= (abs n) n)",
    ];
    for law in laws {
        let script = |claim: &str| format!("{DECLARATIONS} (declare-const n Int) (assert {claim})");
        assert!(is_satisfiable(&script(law)) && !is_satisfiable(&script(&format!("(not {law})"))), "{law}");
    }
    let queries = [
        ("2*n = 1 | 0 < n < 1", false),
        ("forall k: nat. n div 2 <= k + floor(u)", true),
        ("int(u) & 0 < u < 1", false),
    ];
    for (query, satisfiable) in queries {
        let script = fo("export -", format!("use std; var u: num, n: int; solve {query};")).stdout;
        assert_eq!(is_satisfiable(&script), satisfiable, "{script}");
    }
}

#[test]
fn a_product_of_reals_cannot_leave_a_function_by_its_name() {
    let named = |body: &str| {
        format!(
            "(declare-const r Real) (define-fun square ((a Real)) Real (* a a)) (define-fun f ((a Real)) Bool (! {body} :named n)) (assert n)"
        )
    };
    fo("import -", named("(= (* r r) 2.0)")).says(1, "non-linear over the reals");
    fo("import -", named("(= (square r) 2.0)")).says(1, "non-linear over the reals");
    assert!(is_satisfiable(&named("(= (* (square 3) r) 2.0)")));
}

#[test]
fn a_divisor_may_be_any_constant_term() {
    for divisor in ["(div 6 2)", "(mod 7 4)", "(abs (- 3))", "(to_int 3.5)", "(div (- 7) (- 3))"] {
        assert!(!is_satisfiable(&format!(
            "(declare-const n Int) (assert (= n 10)) (assert (distinct (div n {divisor}) 3))"
        )));
    }
    fo("import -", "(declare-const n Int) (assert (= (div n (div 1 2)) 0))").says(1, "other than 0");
}

#[test]
fn a_reset_forgets_the_sorts() {
    assert!(is_satisfiable(
        "(define-sort S () Int) (reset) (define-sort S () Real) (declare-const x S) (assert (< 0 x 1))"
    ));
    fo("import -", "(define-sort S () Int) (reset) (declare-const x S)").says(1, "the sort `S`");
}

#[test]
fn an_export_names_a_logic_that_has_its_operators() {
    for (formula, logic) in [("i + j = 1", "QF_LIA"), ("i mod 2 = 1", "QF_NIA"), ("i div 3 = j", "QF_NIA")] {
        fo("export -", format!("var i, j: int; solve {formula};")).says(0, &format!("(set-logic {logic})"));
    }
    fo("export -", "maximize x where y = f(x) & x < 1;").says(1, "no solver reads both an objective and trees");
}

#[test]
fn whole_products_are_exported_wherever_they_stand() {
    let prelude = "use std; var i, j: int, x: num; def digit(d) := d in 0..9;
        def square(a: int, b) := b = a*a; def times(a, b, c) := c = a*b;";
    let verdicts = [
        ("square(i, 49) & i < 0", true),
        ("square(i, 2)", false),
        ("times(i, j, 6) & 2 < i < 6", true),
        ("let k := i + 1 in k*k = 5", false),
        ("abs(i)*max(j, 2) = 1", false),
        ("(if i > 0 then i else j)^2 = 9", true),
        ("exists d, e: digit. d*e = 77", false),
    ];
    for (formula, verdict) in verdicts {
        let script = fo("export -", format!("{prelude} solve {formula};"));
        script.says(0, "(set-logic QF_N");
        assert_eq!(is_satisfiable(&script.stdout), verdict, "{formula}: {}", script.stdout);
    }
    fo("export -", format!("{prelude} solve abs(x)*x = 2;")).says(1, "`abs(x)*x` is a product of unknowns");
}
