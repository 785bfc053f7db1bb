use expect_test::{Expect, expect};
use fo_analyzer::{Code, File, analyse_text};

use crate::analyse;

/// Each diagnostic with the text at its place and at its labels, then which queries can be solved.
fn describe(file: &File) -> String {
    let mut text = String::new();
    for it in file.diagnostics() {
        text += &format!("    {} `{}`: {}\n", it.code, &file.text()[it.range], it.message);
        for label in &it.labels {
            text +=
                &format!("        `{}`: {}\n", &file.source(&label.path).unwrap().text()[label.range], label.message);
        }
    }
    let solvable: Vec<bool> = file.queries().map(|item| item.query().is_some()).collect();
    text + &format!("    solvable: {solvable:?}\n")
}

fn check(texts: &[&str], expected: Expect) {
    expected
        .assert_eq(&texts.iter().map(|text| format!("{text}\n{}", describe(&analyse_text(text)))).collect::<String>());
}

#[test]
fn names_and_roles() {
    check(
        &[
            "def sorted(x) := true; solve sotred(x); solve sorted(x, y); solve sorted(x);",
            "def d(x) := x = y; def e := d(1); solve e; solve p;",
            "solve p & p = 1; solve x + 1; solve f(x < 1) = y; solve y = num(x);",
            "const a; def d := true; solve a; solve x = d; solve x = d(1);",
            "def d(p) := ~p; def e(q) := d(q); solve e(x < 1); solve e(1);",
            "solve forall p: any. p; solve forall x: integer. x = x; solve exists x x. x = 1;",
            "def d := true; def d := false; const c; def c := true; def num(x) := true; solve d;",
            "solve x / (0.0) = 1; solve x = [1]; solve True;",
            "use queues; solve x = [..y, ..z];",
            "def d(x) := x = ; solve d(1);",
        ],
        expect![[r#"
            def sorted(x) := true; solve sotred(x); solve sorted(x, y); solve sorted(x);
                unknown-predicate `sotred`: no predicate is named `sotred`; did you mean `sorted`?
                wrong-arity `sorted(x, y)`: `sorted` takes 1 argument, but has 2 here
                    `sorted`: defined here
                solvable: [false, false, true]
            def d(x) := x = y; def e := d(1); solve e; solve p;
                unbound-variable `y`: `y` is no parameter, bound variable or constant
                broken-call `d(1)`: `d` cannot be used until its error is mended
                    `d`: defined here
                broken-call `e`: `e` cannot be used until its error is mended
                    `e`: defined here
                solvable: [false, true]
            solve p & p = 1; solve x + 1; solve f(x < 1) = y; solve y = num(x);
                formula-as-term `p`: `p` is a formula, but a term belongs here
                    `p`: this makes it a formula
                term-as-formula `x + 1`: this is a term, but a formula belongs here
                formula-as-term `x < 1`: this is a formula, but a term belongs here
                formula-as-term `num(x)`: `num(…)` is a formula, but a term belongs here
                solvable: [false, false, false, false]
            const a; def d := true; solve a; solve x = d; solve x = d(1);
                term-as-formula `a`: `a` is a term, but a formula belongs here
                    `a`: declared here
                formula-as-term `d`: `d` is a formula, but a term belongs here
                    `d`: declared here
                solvable: [false, false, true]
            def d(p) := ~p; def e(q) := d(q); solve e(x < 1); solve e(1);
                term-as-formula `1`: this is a term, but a formula belongs here
                solvable: [true, false]
            solve forall p: any. p; solve forall x: integer. x = x; solve exists x x. x = 1;
                term-as-formula `p`: `p` is a term, but a formula belongs here
                    `any`: this makes it a term
                unknown-sort `integer`: `integer` is not a sort: write `num`, `int`, `nat`, `tree`, `queue`, `prop`, `any`, a range, a set or a definition
                duplicate `x`: `x` is in this list twice
                    `x`: declared here
                solvable: [false, false, false]
            def d := true; def d := false; const c; def c := true; def num(x) := true; solve d;
                duplicate `d`: `d` is declared twice
                    `d`: first here
                duplicate `c`: `c` is declared twice
                    `c`: first here
                duplicate `num`: `num` is a built-in predicate
                broken-call `d`: `d` cannot be used until its error is mended
                    `d`: defined here
                solvable: [false]
            solve x / (0.0) = 1; solve x = [1]; solve True;
                zero-divisor `(0.0)`: this divides by zero
                queues-off `[1]`: queues need the line `use queues;` in this file
                like-keyword `True`: `True` is a variable: the keyword is `true`, in lower case
                solvable: [false, false, true]
            use queues; solve x = [..y, ..z];
                two-spreads `..z`: a queue has at most one `..`
                    `..y`: the first is here
                solvable: [false]
            def d(x) := x = ; solve d(1);
                syntax `;`: expected a term or a formula, found `;`
                broken-call `d(1)`: `d` cannot be used until its error is mended
                    `d`: defined here
                solvable: [false]
        "#]],
    );
}

#[test]
fn sorts_and_shorthands() {
    check(
        &[
            "var x: num, x: int, p: prop; var y: 1..n; solve x = 1; solve p = 1; solve y = 1; solve z = 1;",
            "const a; var a: num; var x: num; def d := x = 1; def two(a, b) := a = b; solve exists y: two. y in prop;",
            "def d(x) := x = y; var c: d; solve c = 1; solve exists c. c = 1;",
            "use std; solve _; solve let n := f(_) in n = n; def d(_, _, p) := p; solve d(_, 1, _); solve abs(1);",
            "solve x^n = 1; solve x^0.5 = 1; solve x^10001 = 1; solve x mod 0 = 1; solve int(1, 2);",
            "def a(x) := if a(x) then true else false; def b(x) := forall y: b. x = y; def c(x: c) := x = 1 | x in c;",
            "def d(p, x) := x = (if p then 1 else 2); solve let w := int(x) in d(w, x); solve let t := int(1) in t = x;",
        ],
        expect![[r#"
            var x: num, x: int, p: prop; var y: 1..n; solve x = 1; solve p = 1; solve y = 1; solve z = 1;
                duplicate `x`: `x` is declared twice
                    `x`: also here
                unbound-variable `n`: `n` is no parameter, bound variable or constant
                broken-call `x`: `x` cannot be used until the error in its declaration is mended
                    `x`: declared here
                formula-as-term `p`: `p` is a formula, but a term belongs here
                    `p`: this makes it a formula
                broken-call `y`: `y` cannot be used until the error in its declaration is mended
                    `y`: declared here
                solvable: [false, false, false, true]
            const a; var a: num; var x: num; def d := x = 1; def two(a, b) := a = b; solve exists y: two. y in prop;
                duplicate `a`: `a` is declared twice
                    `a`: also here
                unbound-variable `x`: `x` is no parameter, bound variable or constant; a `var` item holds for queries only
                shadowed-binder `a`: `a` hides the constant of that name
                    `a`: declared here
                unknown-sort `two`: `two` is not a sort: that takes a definition with one term as its parameter
                    `two`: defined here
                unknown-sort `prop`: no term is a `prop`
                solvable: [false]
            def d(x) := x = y; var c: d; solve c = 1; solve exists c. c = 1;
                unbound-variable `y`: `y` is no parameter, bound variable or constant
                broken-call `d`: `d` cannot be used until its error is mended
                    `d`: defined here
                broken-call `c`: `c` cannot be used until the error in its declaration is mended
                    `c`: declared here
                solvable: [false, true]
            use std; solve _; solve let n := f(_) in n = n; def d(_, _, p) := p; solve d(_, 1, _); solve abs(1);
                bad-wildcard `_`: a `_` stands only for a term of a comparison, or in the arguments of a call
                bad-wildcard `_`: a `_` stands only for a term of a comparison, or in the arguments of a call
                term-as-formula `abs(1)`: `abs(…)` is a term, but a formula belongs here
                solvable: [false, false, true, false]
            solve x^n = 1; solve x^0.5 = 1; solve x^10001 = 1; solve x mod 0 = 1; solve int(1, 2);
                bad-exponent `n`: an exponent is a natural number in digits, as in `x^2` or `1/x^2`
                bad-exponent `0.5`: an exponent is a natural number in digits, as in `x^2` or `1/x^2`
                limit `10001`: this exponent passes the limit of 10000
                zero-divisor `0`: this divides by zero
                wrong-arity `int(1, 2)`: `int` takes 1 argument, but has 2 here
                solvable: [false, false, false, false, false]
            def a(x) := if a(x) then true else false; def b(x) := forall y: b. x = y; def c(x: c) := x = 1 | x in c;
                bad-recursion `a(x)`: a recursive call must be positive, but this one is in the condition of an `if`
                bad-recursion `b`: a recursive call must be positive, but this one is negated
                no-base-case `c`: `c` has no base case, so it never holds, and every claim that assumes it is true
                solvable: []
            def d(p, x) := x = (if p then 1 else 2); solve let w := int(x) in d(w, x); solve let t := int(1) in t = x;
                solvable: [true, true]
        "#]],
    );
}

#[test]
fn recursion() {
    check(
        &[
            "def a := b; def b := ~a; solve a;",
            "def a(x) := x = 0 | ~(a(x) -> false) & forall y. x = f(y) -> a(y); solve ~a(1);",
            "def a := a <-> true; def b := exists! x. b & x = 1; def c := let d := c in d & ~d;",
            "def a := let b := ~a in let c := b in ~c; def same(p) := p; def d := same(d); solve a;",
            "def a := p[2]; def p[0] := a; def p[k] := ~~p[k - 1]; def b := q[1]; def q[0] := b; def q[k] := ~q[k - 1];",
            "def a := ~p[0]; def p[0] := true; def p[1] := a; solve p[1];",
            "def p[0] := true; def p[k] := p[k]; solve p[0];",
            "def p[0] := true; def p[k] := q[k + 1]; def q[k] := p[k - 1]; solve p[3];",
            "def p[0] := true; def p[k] := q[k + 1]; def q[k] := p[k - 2]; solve p[3]; solve q[1];",
            "def p[k] := p[k - 1]; solve p[2];",
            "def p[0] := true; def p[k] := p[0] & p[k - 2]; solve p[4]; solve p[3];",
            "def p[0] := true; def p[k] := p[5]; solve p[0];",
            "def p[0] := true; solve p[1]; solve p; solve p[-1]; solve p[x]; solve p[1.5]; solve p[10001];",
            "def p[0](x) := true; def p[k] := true; solve p[0](1);",
            "def p[0] := true; def p[k] := forall k. k = k & p[k - 1];",
        ],
        expect![[r#"
            def a := b; def b := ~a; solve a;
                broken-call `b`: `b` cannot be used until its error is mended
                    `b`: defined here
                bad-recursion `a`: a recursive call must be positive, but this one is negated
                broken-call `a`: `a` cannot be used until its error is mended
                    `a`: defined here
                solvable: [false]
            def a(x) := x = 0 | ~(a(x) -> false) & forall y. x = f(y) -> a(y); solve ~a(1);
                solvable: [true]
            def a := a <-> true; def b := exists! x. b & x = 1; def c := let d := c in d & ~d;
                bad-recursion `a`: a recursive call must be positive, but this one is inside `<->` or `xor`
                bad-recursion `b`: a recursive call must be positive, but this one is inside `exists!` or `exists?`
                bad-recursion `c`: a recursive call must be positive, but this one is named by a `let` that is used in both ways
                solvable: []
            def a := let b := ~a in let c := b in ~c; def same(p) := p; def d := same(d); solve a;
                bad-recursion `d`: a recursive call must be positive, but this one is an argument of another call
                solvable: [true]
            def a := p[2]; def p[0] := a; def p[k] := ~~p[k - 1]; def b := q[1]; def q[0] := b; def q[k] := ~q[k - 1];
                broken-call `q[1]`: `q` cannot be used until its error is mended
                    `q`: defined here
                broken-call `b`: `b` cannot be used until its error is mended
                    `b`: defined here
                bad-recursion `q[k - 1]`: a recursive call must be positive, but this one is negated
                solvable: []
            def a := ~p[0]; def p[0] := true; def p[1] := a; solve p[1];
                solvable: [true]
            def p[0] := true; def p[k] := p[k]; solve p[0];
                bad-recursion `p[k]`: this call is in a cycle that does not lower the index
                broken-call `p[0]`: `p` cannot be used until its error is mended
                    `p`: defined here
                solvable: [false]
            def p[0] := true; def p[k] := q[k + 1]; def q[k] := p[k - 1]; solve p[3];
                bad-recursion `q[k + 1]`: this call is in a cycle that does not lower the index
                broken-call `p[k - 1]`: `p` cannot be used until its error is mended
                    `p`: defined here
                broken-call `p[3]`: `p` cannot be used until its error is mended
                    `p`: defined here
                solvable: [false]
            def p[0] := true; def p[k] := q[k + 1]; def q[k] := p[k - 2]; solve p[3]; solve q[1];
                bad-index `q[1]`: this call reaches `p[-1]`, and an index cannot be negative
                    `p`: defined here
                solvable: [true, false]
            def p[k] := p[k - 1]; solve p[2];
                bad-recursion `p[k - 1]`: this recursion never stops: it needs a clause such as `p[0]`
                broken-call `p[2]`: `p` cannot be used until its error is mended
                    `p`: defined here
                solvable: [false]
            def p[0] := true; def p[k] := p[0] & p[k - 2]; solve p[4]; solve p[3];
                bad-index `p[3]`: this call reaches `p[-1]`, and an index cannot be negative
                    `p`: defined here
                solvable: [true, false]
            def p[0] := true; def p[k] := p[5]; solve p[0];
                bad-recursion `p[5]`: this call never ends: `p[5]` leads back to itself
                    `p`: defined here
                broken-call `p[0]`: `p` cannot be used until its error is mended
                    `p`: defined here
                solvable: [false]
            def p[0] := true; solve p[1]; solve p; solve p[-1]; solve p[x]; solve p[1.5]; solve p[10001];
                bad-index `p[1]`: this call needs `p[1]`, which no clause defines
                    `p`: defined here
                bad-index `p`: `p` is a family, so it needs an index, as in `p[0]`
                    `p`: defined here
                bad-index `-1`: an index cannot be negative
                bad-index `x`: an index is a natural number, or the clause's own index plus or minus a number, as in `k - 1`
                bad-index `1.5`: an index is a natural number
                limit `10001`: this index passes the limit of 10000
                solvable: [false, false, false, false, false, false]
            def p[0](x) := true; def p[k] := true; solve p[0](1);
                clause-mismatch `p`: the clauses of `p` differ: this one has an index and 0 parameters
                    `p`: this one has an index and 1 parameter
                broken-call `p[0](1)`: `p` cannot be used until its error is mended
                    `p`: defined here
                solvable: [false]
            def p[0] := true; def p[k] := forall k. k = k & p[k - 1];
                bad-index `k - 1`: an index is a natural number, or the clause's own index plus or minus a number, as in `k - 1`
                solvable: []
        "#]],
    );
}

#[test]
fn warnings() {
    check(
        &[
            "solve forall x: num. x = f(y);",
            "solve x < 1 & exists y. x = f(y);",
            "solve x < 1 | x = f(y); solve f(x) != 1; solve f(x)*2 = y;",
            "solve x < 1 & x = y & y = f(z);",
            "assert forall x y. x + y = y + x;",
            "solve x + y = 3; solve y = x + 1 & y > 0; solve forall x: any. x + 1 = y;",
            "const a; solve forall x, _y, a. exists x. x = a;",
            "solve n: x = f(y); solve n: x = f(y, z);",
        ],
        expect![[r#"
            solve forall x: num. x = f(y);
                sort-clash `x = f(y)`: this is always false: a number stands where only a tree could match
                    `x`: this is a number
                    `f(y)`: this needs a tree
                solvable: [true]
            solve x < 1 & exists y. x = f(y);
                sort-clash `x = f(y)`: this conjunction is always false: `x` cannot be both a number and a tree
                    `x < 1`: this makes it a number
                solvable: [true]
            solve x < 1 | x = f(y); solve f(x) != 1; solve f(x)*2 = y;
                sort-clash `f(x) != 1`: this is always true: a tree stands where only a number could match
                    `f(x)`: this is a tree
                    `1`: this needs a number
                sort-clash `f(x)*2 = y`: this is always false: a tree stands where only a number could match
                    `f(x)`: this is a tree
                    `f(x)*2`: this needs a number
                solvable: [true, true, true]
            solve x < 1 & x = y & y = f(z);
                sort-clash `x = y`: this conjunction is always false: `y` cannot be both a tree and a number
                    `y = f(z)`: this makes it a tree
                solvable: [true]
            assert forall x y. x + y = y + x;
                tree-arithmetic `x`: nothing makes `x` a number, so `+` and `-` may build a tree here
                    `x`: it has no sort
                tree-arithmetic `y`: nothing makes `y` a number, so `+` and `-` may build a tree here
                    `y`: it has no sort
                solvable: [true]
            solve x + y = 3; solve y = x + 1 & y > 0; solve forall x: any. x + 1 = y;
                solvable: [true, true, true]
            const a; solve forall x, _y, a. exists x. x = a;
                unused-binder `x`: `x` is never used
                shadowed-binder `a`: `a` hides the constant of that name
                    `a`: declared here
                shadowed-binder `x`: `x` hides an outer variable of that name
                    `x`: declared here
                solvable: [true]
            solve n: x = f(y); solve n: x = f(y, z);
                duplicate-query `n`: another query is named `n`
                    `n`: here
                symbol-arity `f`: `f` with 2 arguments is another symbol than `f` with 1
                    `f`: here it has 1 argument
                solvable: [true, true]
        "#]],
    );
}

#[test]
fn imports() {
    let library = ("lib/a.fo", "import \"../base.fo\"; def empty(x) := x = nil; solve wrong(;");
    let base = ("base.fo", "const nil; def yes := true;");
    let cases: [&[(&str, &str)]; 7] = [
        &[("main.fo", "import \"lib/a.fo\"; import \"./base.fo\"; solve empty(nil) & yes;"), library, base],
        &[("main.fo", "import \"gone.fo\"; solve p;")],
        &[("main.fo", "import \"b.fo\"; import \"main.fo\"; solve p;"), ("b.fo", "import \"main.fo\";")],
        &[("main.fo", "use queues; import \"base.fo\"; solve yes; solve p;"), base],
        &[("main.fo", "import \"b.fo\"; solve bad; solve good;"), ("b.fo", "def bad := x = 1; def good := true;")],
        &[("main.fo", "import \"base.fo\"; const nil; def yes := false; solve yes; solve x = nil;"), base],
        &[
            ("main.fo", "import \"base.fo\"; import \"b.fo\"; solve no;"),
            base,
            ("b.fo", "def yes := false; def no := yes;"),
        ],
    ];
    expect![[r#"
        import "lib/a.fo"; import "./base.fo"; solve empty(nil) & yes;
            solvable: [true]
        import "gone.fo"; solve p;
            import-failed `"gone.fo"`: cannot import `gone.fo`: no such file
            solvable: [true]
        import "b.fo"; import "main.fo"; solve p;
            import-cycle `"b.fo"`: importing `b.fo` leads back to this file
            import-cycle `"main.fo"`: importing `main.fo` leads back to this file
            solvable: [true]
        use queues; import "base.fo"; solve yes; solve p;
            import-queues `"base.fo"`: cannot use the definitions of `base.fo`: this file has `use queues` and it does not
            broken-call `yes`: `yes` cannot be used until its error is mended
                `yes`: defined here
            solvable: [false, true]
        import "b.fo"; solve bad; solve good;
            import-broken `"b.fo"`: `b.fo` has an error
                `x`: `x` is no parameter, bound variable or constant
            broken-call `bad`: `bad` cannot be used until its error is mended
                `bad`: defined here
            solvable: [false, true]
        import "base.fo"; const nil; def yes := false; solve yes; solve x = nil;
            duplicate `yes`: `yes` is declared twice
                `yes`: first here
            broken-call `yes`: `yes` cannot be used until its error is mended
                `yes`: defined here
            solvable: [false, true]
        import "base.fo"; import "b.fo"; solve no;
            duplicate `"b.fo"`: two imported files declare `yes`
                `yes`: here
                `yes`: and here
            broken-call `no`: `no` cannot be used until its error is mended
                `no`: defined here
            solvable: [false]
    "#]].assert_eq(&cases.map(|files| format!("{}\n{}", files[0].1, describe(&analyse(files)))).concat());
}

#[test]
fn an_importers_constant_does_not_reach_into_the_import() {
    let file = analyse(&[("main.fo", "import \"b.fo\"; const x; solve d(1);"), ("b.fo", "def d(x) := x = 1;")]);
    assert_eq!(file.definition("d").unwrap().clause(None).unwrap().body.to_string(), "x = 1");
}

#[test]
fn inferred_sorts() {
    let sorts = |text: &str| {
        let file = analyse_text(text);
        let variables = file.items().last().unwrap().semantics().variables().iter();
        variables.map(|it| format!("{}: {}", it.name, it.sort())).collect::<Vec<_>>().join(", ")
    };
    assert_eq!(sorts("solve exists x t p. x < y & t = f(u) & p;"), "x: num, t: arbre, p: prop, y: num, u: any");
    assert_eq!(sorts("solve x = y + z & w = x & 0 < w;"), "x: num, y: num, z: num, w: num");
    assert_eq!(sorts("solve x = y & z = y & z = f(u);"), "x: arbre, y: arbre, z: arbre, u: any");
    assert_eq!(sorts("assert forall x y. x < 1 -> y < 1;"), "x: num, y: any");
    assert_eq!(sorts("solve ~(x < 1) & (y < 1 | z < y);"), "x: any, y: num, z: any");
    assert_eq!(sorts("use queues; def d(n: num) := true; solve d(x) & y = [..q];"), "x: num, y: queue, q: queue");
}

#[test]
fn every_code_is_in_the_manual() {
    let manual = include_str!("../../../../../docs/diagnostics.md");
    for code in Code::ALL {
        assert!(manual.contains(&format!("| `{code}` |")), "{code}");
    }
}
