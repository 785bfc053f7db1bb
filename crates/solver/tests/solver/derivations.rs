//! The steps that `explain` shows.

use fo_solver::{Rule, Verdict, explain};

use crate::generate::for_each_query;
use crate::properties::without_queues;
use crate::queues::with_queues;
use crate::{is_valid, patient, read, reread, with_stack};

fn check_steps(text: &str) {
    let query = read(text);
    let derivation = explain(&query, &patient(), 40);
    let mut before = query.formula.clone();
    for after in derivation.normalised.iter().chain(derivation.steps.iter().map(|step| &step.formula)) {
        let after = reread(&query, after);
        assert!(is_valid(&query, before.clone().iff(after.clone())), "{before}\nbecame\n{after}");
        before = after;
    }
}

#[test]
fn each_step_is_equivalent_to_the_one_before() {
    for_each_query(150, 3, without_queues, check_steps);
}

#[test]
fn each_queue_step_is_equivalent_to_the_one_before() {
    for_each_query(40, 2, with_queues, check_steps);
}

fn rules_of(text: &str) -> Vec<Rule> {
    explain(&read(text), &patient(), 1000).steps.iter().map(|step| step.rule).collect()
}

#[test]
fn the_example_of_the_thesis_ends_by_rule_27() {
    let text = "solve exists x. x = g(i, j) & i > 0 & arbre(x) & num(i) & num(j) & ~(exists k. j = 2*k & num(k));";
    let derivation = explain(&read(text), &patient(), 1000);
    assert_eq!(derivation.answer.verdict, Verdict::False);
    assert_eq!(derivation.steps.last().unwrap().rule, Rule::Numbered(27));
}

#[test]
fn each_rule_is_reported_under_its_number() {
    let cases = [
        (1, "num(x) & arbre(x)"),
        (2, "x = f(y) & x = h(y)"),
        (3, "x = x"),
        (4, "num(u) & finite(y) & x = y"),
        (5, "x = f(y) & x = f(z)"),
        (6, "finite(x) & y = f(z) & x = y"),
        (7, "finite(g(x, z)) & x = y & z = y"),
        (8, "2*x = 2 & 3*x = 3"),
        (9, "x = 1 & x < 2"),
        (10, "num(x) & x = y"),
        (11, "num(y) & x = -y"),
        (12, "num(y) & num(z) & x = y + z"),
        (13, "2*x + 2*y = 2 & 2*x - 2*y = 0"),
        (14, "2*x = y & x < 1"),
        (16, "num(x) & x = y + z"),
        (17, "x = f(y) + 1"),
        (18, "x = y + 1"),
        (20, "x < y & y < x"),
        (21, "x <= y & y <= x"),
        (22, "x = f(y)"),
        (23, "x != f(y)"),
        (24, "exists z. z = f(y) & x != z"),
        (25, "exists z. x < z & z < y"),
        (26, "num(x) & ~(x < 1)"),
        (27, "x = f(y) & x != f(y)"),
        (28, "~(exists y. x = f(y) & y != z)"),
    ];
    with_stack(|| {
        let missing = cases
            .iter()
            .filter(|(rule, formula)| !rules_of(&format!("solve {formula};")).contains(&Rule::Numbered(*rule)));
        assert_eq!(missing.collect::<Vec<_>>(), Vec::<&(u8, &str)>::new());
    });
}

#[test]
fn queue_and_product_steps_have_names() {
    assert!(rules_of("use queues; solve [u, ..x] = [..x, v];").contains(&Rule::Named("queue period")));
    assert!(rules_of("solve x = 2 & x*y = 6;").contains(&Rule::Named("product")));
}

#[test]
fn a_long_run_is_cut_with_a_count() {
    let query = read("solve forall x, y: num. x < y -> exists z. x < z < y;");
    let (whole, cut) = (explain(&query, &patient(), 1000), explain(&query, &patient(), 2));
    assert_eq!((cut.steps.len(), cut.omitted, whole.omitted), (2, whole.steps.len() - 2, 0));
}
