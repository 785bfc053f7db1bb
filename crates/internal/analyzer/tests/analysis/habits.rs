//! What people type who come from other tools: each gets one message, and a fix where there is one.

use fo_analyzer::{Severity, analyse_text};
use fo_parser::Edit;

#[test]
fn each_habit_gets_one_message_whose_fix_mends_it() {
    let cases = [
        ("solve X > Y, Y > X, p;", "solve X > Y & Y > X & p;"),
        ("def d(x) := exists y, z. x = y, y = z;", "def d(x) := exists y, z. x = y & y = z;"),
        ("solve ~(X > Y, Y > X);", "solve ~(X > Y & Y > X);"),
        ("solve dif(a, f(b));", "solve a != f(b);"),
        ("p(X, Y) :- X > 1, Y > X.", "def p(X, Y) := X > 1 & Y > X;"),
        ("def p(X) :- X > 1;", "def p(X) := X > 1;"),
        ("?- X > 1, X < 2.", "solve X > 1 & X < 2;"),
        ("solve X is 3 | p;", "solve X = 3 | p;"),
        ("solve X =\\= 3;", "solve X != 3;"),
        ("solve x = 1_000;", "solve x = 1000;"),
        ("solve x = 1,000,000;", "solve x = 1000000;"),
        ("solve x = 0xff;", "solve x = 255;"),
        ("solve x = 3. & p;", "solve x = 3 & p;"),
        ("solve forall i: 1..3: x > i;", "solve forall i: 1..3. x > i;"),
        ("solve 1 < 2 // 2 is bigger\n", "solve 1 < 2; // 2 is bigger\n"),
        ("solve p XOR q;", "solve p xor q;"),
        ("minimize x subject to x >= 1;", "minimize x where x >= 1;"),
        ("solve forall x in 1..3. x > 0;", "solve forall x: 1..3. x > 0;"),
        ("solve (x -> r) = fn(y, s);", "solve fn(x, r) = fn(y, s);"),
        ("solve (p -> q) = (~q -> ~p);", "solve ((p -> q) <-> (~q -> ~p));"),
        ("var p: prop; solve (p -> q) = (q -> p);", "var p: prop; solve ((p -> q) <-> (q -> p));"),
        ("solve x = 1 // one\n", "solve x = 1; // one\n"),
        ("solve x < 1 & x < 2 // x < 1\n", "solve x < 1 & x < 2; // x < 1\n"),
        ("use queues; solve x = [1, 2 | t];", "use queues; solve x = [1, 2, ..t];"),
        ("solve x = (x -> (a -> b) -> a);", "solve x = fn(x, fn(fn(a, b), a));"),
        ("use std; solve |x - 1| < 2;", "use std; solve abs(x - 1) < 2;"),
        ("solve p = true & q;", "solve p & q;"),
        ("solve q & false = p;", "solve q & ~p;"),
        ("solve (x < 1) != (y < 1);", "solve ((x < 1) xor (y < 1));"),
        ("solve p, q |- r;", "solve p, q |= r;"),
        ("solve p |- q;", "solve p |= q;"),
        ("solve |- p;", "solve |= p;"),
        ("solve x² = 1;", "solve x^2 = 1;"),
        ("solve y = if p then 1 else 2 & q;", "solve y = (if p then 1 else 2) & q;"),
        ("solve p & T;", "solve p & true;"),
        ("use queues; solve q = ε;", "use queues; solve q = [];"),
        ("use std;\nsolve x = nil;", "use std;\nconst nil;\nsolve x = nil;"),
        ("// Title.\n\nconst a;\nsolve y = max(1, 2);", "// Title.\n\nuse std;\nconst a;\nsolve y = max(1, 2);"),
        ("solve f(_, _) = f(1, 2);", "use std;\nsolve f(_, _) = f(1, 2);"),
        ("def pair(x) := x = f(_, _);", "use std;\ndef pair(x) := x = f(_, _);"),
        ("use std;\nsolve f(x + 1) = y;", "use std;\nvar x: num;\nsolve f(x + 1) = y;"),
    ];
    for (habit, mended) in cases {
        let file = analyse_text(habit);
        let [only] = file.diagnostics() else { panic!("{habit}\n{:#?}", file.diagnostics()) };
        assert_eq!(only.fix.as_ref().map(|fix| Edit::apply(habit, &fix.edits)).as_deref(), Some(mended));
        assert_eq!(analyse_text(mended).diagnostics(), [], "{mended}");
    }
}

#[test]
fn a_habit_without_a_fix_is_told_what_to_write() {
    let cases = [
        ("solve forall x. man(x) -> mortal(x);", "no uninterpreted predicates"),
        ("len(cons(H, T), N) :- len(T, M)", "Prolog clause"),
        ("max(X, Y, X) :- X >= Y, !.\nmax(_, Y, Y).", "the cut"),
        ("hello :- write(hello), nl.", "`write` is not a logical relation"),
        ("first(L, X) :- (member(Y, L) -> X = Y ; X = none).", "only the first `Y`"),
        ("def p(x) := x = 1;\np(2) :- true.", "has a `def` already"),
        ("solve x = 1,000;", "`1000` or `1.000`"),
        ("solve x in [0, 1];", "an interval"),
        ("solve y = 7 // -2;", "positive divisor"),
        ("solve p ^ q;", "`xor`"),
    ];
    for (habit, advice) in cases {
        let file = analyse_text(habit);
        let [only] = file.diagnostics() else { panic!("{habit}\n{:#?}", file.diagnostics()) };
        assert!(only.severity() == Severity::Error && only.message.contains(advice) && only.fix.is_none(), "{only:?}");
    }
}

#[test]
fn names_that_are_meant_as_they_read_get_no_warning() {
    let text = "var F: prop; solve F & T > 0 & 0 < ε < T & x = f(_) & y = abs(1, 2); solve forall nil. nil = nil;";
    assert_eq!(analyse_text(text).diagnostics(), []);
}
