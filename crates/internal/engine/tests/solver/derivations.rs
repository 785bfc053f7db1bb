//! The steps that `explain` shows.

use fo_core::Formula;
use fo_engine::{Derivation, Rule, Step, Verdict, decide, explain};

use crate::generate::for_each_query;
use crate::properties::without_queues;
use crate::queues::with_queues;
use crate::{is_valid, patient, read, reread, with_stack};

fn check_steps(text: &str) {
    let query = read(text);
    let derivation = explain(&query, &patient(), 60);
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

/// Each step changes the formula and has a whole sentence, the last one reaches the answer, and sections nest.
fn check_form(text: &str) {
    let query = read(text);
    let Derivation { normalised, steps, sections, omitted, answer, .. } = explain(&query, &patient(), 1000);
    assert_eq!(answer.verdict, decide(&query, &patient()));
    let mut reached = normalised.unwrap_or_else(|| query.formula.clone());
    for step in &steps {
        assert!(step.before != step.after && step.formula != reached, "{step:?}");
        let words = &step.description;
        let has_gap =
            words.starts_with(' ') || ["  ", " ,", " .", " :"].iter().any(|gap| words.replace("..", "_").contains(gap));
        assert!(words.ends_with('.') && !has_gap, "{words}");
        reached = step.formula.clone();
    }
    if omitted == 0 {
        let result = answer.solved.unwrap_or(Formula::Bool(answer.verdict == Verdict::True));
        assert_eq!(reached.to_string(), result.to_string());
    }
    for (first, second) in sections.iter().zip(sections.iter().skip(1)).map(|(a, b)| (&a.steps, &b.steps)) {
        assert!(first.start <= second.start && (second.end <= first.end || first.end <= second.start));
    }
}

#[test]
fn derivations_are_well_formed() {
    for_each_query(300, 3, without_queues, check_form);
    for_each_query(150, 2, with_queues, check_form);
}

fn steps_of(text: &str) -> Vec<Step> {
    explain(&read(text), &patient(), 1000).steps
}

/// Each line has a query, and one of its steps.
fn check_table(header: &str, table: &str) {
    for (query, expected) in table.trim().lines().map(|line| line.split_once(';').unwrap()) {
        let describe = |step: &Step| format!("{}: {} ==> {}", step.rule, step.before, step.after);
        let steps: Vec<String> = steps_of(&format!("{header} solve {query};")).iter().map(describe).collect();
        assert!(steps.iter().any(|step| step == expected.trim()), "{query} lacks{expected}:\n{}", steps.join("\n"));
    }
}

/// Rules 15, 19, 21 and 22 change only the thesis's control marks, so they have no step.
#[test]
fn each_rule_does_what_its_number_says() {
    let table = "
        num(x) & arbre(x);                    rule 1: num(x) & arbre(x) ==> false
        x = f(y) & x = h(y);                  rule 2: x = f(y) & x = h(y) ==> false
        x = x;                                rule 3: x = x ==> true
        exists y. x = y & y = f(x);           rule 4: x = y ==> y = x
        x = f(y) & x = f(z);                  rule 5: x = f(z) ==> y = z
        exists y. y = x & y = f(z);           rule 6: y = f(z) ==> x = f(z)
        exists y. y = x & y = z;              rule 7: y = z ==> x = z
        2*x = 2 & 3*x = 3;                    rule 8: 0 = 0 ==> true
        x = 1 & x < 2;                        rule 9: 0 < 1 ==> true
        exists y. num(x) & x = y;             rule 10: x = y ==> y = x
        exists y. num(y) & x = -y;            rule 11: x = -y ==> y = -x
        exists y. num(y) & x = y + y;         rule 12: x = y + y ==> y = x/2
        x = 1 & x + y = 3;                    rule 13: x + y = 3 ==> y = 2
        x = 2*y & x < 1;                      rule 14: x < 1 ==> y < 1/2
        x < y & 1 < x + y & y = x + 1;        rule 14: x < y & 1 < x + y ==> 0 < 1 & 1 < y
        num(x) & x = y + z;                   rule 16: num(x) & x = y + z ==> num(x) & x = y + z & num(y) & num(z)
        arbre(y) & x = -y;                    rule 17: arbre(y) & x = -y ==> arbre(y) & x = -y & arbre(x)
        x = -y;                               rule 18: true ==> num(y) | arbre(y)
        x < y & z < 1 & y < x;                rule 20: x < y & y < x ==> false
        num(x) & ~(x < 1);                    rule 23: num(x) ==> true
        exists z. z = f(y) & x != z;          rule 24: exists z. z = f(y) & ~(x = z) ==> ~(exists z. x = z & z = f(y))
        exists z. x < z & z < y;              rule 25: exists z. num(z) & x < z & z < y ==> x < y
        exists z. z != x;                     rule 25: exists z. ~(z = x) ==> true
        num(x) & ~(x < 1);                    rule 26: ~(x < 1) ==> 1 <= x
        x = f(y) & x != f(y);                 rule 27: ~true ==> false
        ~(exists y. x = f(y) & y != z);       rule 28: ~(exists y. x = f(y) & ~(y = z)) ==> ~(exists y. x = f(y)) | (exists y. x = f(y) & y = z)
        x = 2 & x*y = 6;                      product: x*y = t ==> y = 3
        x <= y & y <= x;                      bounds: x <= y & y <= x ==> x <= y & y <= x & x = y";
    with_stack(|| check_table("", table));
}

#[test]
fn queue_steps_have_daos_numbers() {
    let table = "
        x = [] & x = [];                      Dao's phase 1, rule 2: [] = [] ==> true
        x = [u, v, ..y] & x = [u, ..z];       Dao's phase 1, rule 3: [v, ..y] = z ==> z = [v, ..y]
        exists y. queue(x) & x = y;           Dao's phase 1, rule 4: x = y ==> y = x
        x = [u] & x = [v];                    Dao's phase 1, rule 6: x = [v] ==> [u] = [v]
        y = [] & x = [u, ..y] & x = [v];      Dao's phase 1, rule 7: [u, ..y] = [v] ==> [u] = [v]
        [u, ..x] = [v, ..y];                  Dao's phase 1, rule 8: [u, ..x] = [v, ..y] ==> x = y & u = v
        [..x, u] = [..y, v];                  Dao's phase 1, rule 9: [..x, u] = [..y, v] ==> x = y & u = v
        [] = [u, ..x];                        Dao's phase 1, rule 12: [] = [u, ..x] ==> false
        [u, ..x] = [];                        Dao's phase 1, rule 13: [u, ..x] = [] ==> false
        [u, v, ..x] = [..x, w];               Dao's phase 1, rule 14: [u, v, ..x] = [..x, w] ==> false
        x = [y] & y = f(x);                   Dao's phase 1, cycles: x = [y] & y = f(x) ==> false
        [u, ..x] = [..x, v];                  Dao's phase 2, rule 3: [u, ..x] = [..x, v] ==> u = v & [u, ..x] = [..x, u]";
    with_stack(|| check_table("use queues;", table));
}

#[test]
fn an_elimination_names_its_variable_and_its_bounds() {
    let steps = steps_of("solve exists j: num. 0 < j < x;");
    assert_eq!(steps[0].description, "Eliminate j: 0 < j and j < x give 0 < x.");
}

#[test]
fn cases_that_cover_everything_or_nothing_get_a_check_that_is_worked_out() {
    let queries = [
        "solve (p | q) & (p -> r) & (q -> r) -> r;",
        "solve (p | q) & (p <-> q) & ~(p & q & r) & ~(p & q & ~r);",
        "solve x = a() | x != a();",
    ];
    for query in queries {
        let steps = steps_of(query);
        assert!(matches!(steps.last().unwrap().formula, Formula::Bool(_)), "{query}");
        assert!(matches!(steps.last().unwrap().rule, Rule::Numbered(_) | Rule::Named("propositions")), "{query}");
    }
}

#[test]
fn a_long_run_is_cut_with_a_count() {
    let query = read("solve forall x, y: num. x < y -> exists z. x < z < y;");
    let (whole, cut) = (explain(&query, &patient(), 1000), explain(&query, &patient(), 2));
    assert_eq!((cut.steps.len(), cut.omitted, whole.omitted), (2, whole.steps.len() - 2, 0));
}
