//! Warnings for text whose answers would mislead.

use fo_analyzer::{Code, analyse_text};

/// The texts that the warnings with this code point to.
fn warned(code: Code, text: &str) -> Vec<String> {
    let file = analyse_text(text);
    let found = file.diagnostics().iter().filter(|diagnostic| diagnostic.code == code);
    found.map(|diagnostic| text[diagnostic.range].to_owned()).collect()
}

#[test]
fn an_empty_range_is_named_wherever_it_stands() {
    let text = "var x: 3..1; def p(y: 1/3..2/3) := y in 0..-1; solve exists z: 2..3 - 2. z = x;";
    assert_eq!(warned(Code::EmptySort, text), ["3..1", "1/3..2/3", "0..-1", "2..3 - 2"]);
    assert!(warned(Code::EmptySort, "solve exists i: 1..1, j: i..0, k: 1/2..3/2. i = j + k;").is_empty());
}

#[test]
fn a_definition_whose_cases_all_recur_has_no_base() {
    assert_eq!(warned(Code::NoBaseCase, "def even(n) := n > 1 & even(n - 2);"), ["even"]);
    assert_eq!(
        warned(Code::NoBaseCase, "def a(n) := b(n) | a(n); def b(n) := exists m. a(m); def c := a(1);"),
        ["a", "b"]
    );
    assert_eq!(warned(Code::NoBaseCase, "def p(n) := if n > 0 then p(n - 1) else ~~p(n + 1);"), ["p"]);
    assert_eq!(warned(Code::NoBaseCase, "def a := true | b; def b := a & b;"), ["b"]);
    for sound in [
        "def even(n) := n = 0 | even(n - 2);",
        "def a(n) := b(n); def b(n) := c(n); def c(n) := n = 0 | a(n - 1);",
        "def safe(x) := forall y. x = f(y) -> safe(y);",
        "def p(n) := if n > 0 then p(n - 1) else true;",
    ] {
        assert!(warned(Code::NoBaseCase, sound).is_empty(), "{sound}");
    }
}

#[test]
fn a_familiar_function_among_numbers_is_said_to_be_a_tree() {
    let text = "var n: nat; solve y = sqrt(2) | gcd(a, b) = 6 | sin(z) < w | v = 2*cos(t) | u = log(n);";
    assert_eq!(warned(Code::TreeFunction, text), ["sqrt(2)", "gcd(a, b)", "sin(z)", "cos(t)", "log(n)"]);
    let symbolic = "const x; def gcd(a, b, c) := a = c; solve d = pair(sin(x), cos(x)) & gcd(1, 2, g) & e = f(2);";
    assert!(warned(Code::TreeFunction, symbolic).is_empty());
}

#[test]
fn a_clash_from_a_sort_that_spreads_names_that_cause() {
    let own = "const nil; def d(l, n: nat) := l = nil & n = 0 | l = cons(1, nil);";
    assert_eq!(warned(Code::SpreadSort, own), ["l"]);
    assert_eq!(warned(Code::SpreadSort, "def d(l, n: nat) := l = l & n = 0; solve d(f(1), 0);"), ["f(1)"]);
    assert_eq!(warned(Code::SpreadSort, "var t, n: nat; solve t = f(n);"), ["t"]);
    assert!(warned(Code::SpreadSort, "def d(l, n: nat) := n = f(l); solve d(1, f(1));").is_empty());
}
