//! The thesis's examples of decomposition, as the first rule that uses one shows it.

use expect_test::{Expect, expect};
use fo_decomposer::Rules;

use crate::common::{derive, parts};

fn check(rules: Rules, text: &str, expected: Expect) {
    let derivation = derive(rules, text);
    let first = derivation.steps.iter().find_map(|step| step.parts.as_ref()).expect("a rule decomposes the block");
    expected.assert_eq(&format!("{}: {}", derivation.theory.name, parts(first)));
}

#[test]
fn example_2_2_3_5() {
    check(
        Rules::Five,
        "solve exists x y z. v = w & z = z & z = x & v = y;",
        expect!["equality: [] v = w; [z] true; [x y] x = z & y = w; reachable [v w]"],
    );
}

#[test]
fn example_2_2_3_13() {
    let text = "var v, w: num; solve exists x, y, z: num. 2*v + w = 3 & v + x = 2 & v + x + 2*z = 4;";
    check(
        Rules::Five,
        text,
        expect!["additive rationals: [] v = 3/2 - w/2; [y] true; [x z] x = w/2 + 1/2 & z = 1; reachable [v w]"],
    );
}

#[test]
fn example_2_4_3_2() {
    check(
        Rules::Five,
        "solve exists x y v. z = f(x, y) & z = f(x, w) & v = g(z);",
        expect!["finite or infinite trees: [x y] z = f(x, y) & y = w; [] true; [v] v = g(z); reachable [z x y w]"],
    );
}

#[test]
fn example_3_2_4_9() {
    let text = "var v, w: num; solve exists x, y, z: num. v = w & z = z & z = x & v = y & v < z;";
    check(Rules::Six, text, expect!["dense order: [] v = w; [z] w < z; [x y] x = z & y = w; reachable [v w]"]);
}

/// Section 4.2.3: `z` leads the sum although `y` is named first, since only `y` is reachable.
#[test]
fn an_unreachable_number_leads_its_equation() {
    check(
        Rules::Six,
        "solve exists y z w. x = f(y) & y + z = 1 & z < w;",
        expect![
            "trees over the ordered additive rationals: [y] x = f(y) & arbre(x) & num(y); [w] 1 < w + y & num(w) & num(y); [z] z = 1 - y & num(z) & num(y); reachable [x y]"
        ],
    );
}
