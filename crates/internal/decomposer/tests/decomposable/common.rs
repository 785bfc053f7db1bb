//! Queries from text, and derivations as text.

use std::fmt::Write;
use std::time::Duration;

use fo_core::{Formula, Printer, Query};
use fo_decomposer::{Derivation, Limits, Part, Parts, Rules, Step, Verdict};

/// The last query of a file.
pub fn query(text: &str) -> Query {
    let file = fo_analyzer::analyse_text(text);
    let item = file.queries().last().expect("the text has a query");
    item.query().unwrap_or_else(|| panic!("{text}: {:?}", file.diagnostics())).as_ref().clone()
}

/// No test depends on the clock.
pub fn limits() -> Limits {
    Limits { budget: fo_budget::Limits { time: Duration::from_secs(600), ..Default::default() }, ..Limits::default() }
}

pub fn derive(rules: Rules, text: &str) -> Derivation {
    fo_decomposer::explain(&query(text), rules, &limits()).unwrap_or_else(|outside| panic!("{text}: {outside}"))
}

pub fn sentence(step: &Step) -> String {
    step.sentence.text(&Printer::default())
}

pub fn parts(parts: &Parts) -> String {
    let part = |part: &Part| format!("[{}] {}", part.variables.join(" "), part.formula);
    let [first, second, third] = [&parts.first, &parts.second, &parts.third].map(part);
    format!("{first}; {second}; {third}; reachable [{}]", parts.reachable.join(" "))
}

pub fn transcript(derivation: &Derivation) -> String {
    let mut text = format!("{} ({})\n", derivation.theory.name, derivation.theory.section);
    for step in &derivation.steps {
        let routine = if step.routine { ", routine" } else { "" };
        writeln!(text, "{}, depth {}{routine}: {}", step.rule.label(), step.depth, sentence(step)).unwrap();
        if let Some(used) = &step.parts {
            writeln!(text, "  parts  {}", parts(used)).unwrap();
        }
        writeln!(text, "  before {}\n  after  {}", step.before, step.after).unwrap();
    }
    writeln!(text, "{:?}", derivation.verdict).unwrap();
    text
}

pub fn solver_verdict(query: &Query) -> Verdict {
    match fo_engine::decide(query, &limits().budget) {
        fo_engine::Verdict::True => Verdict::True,
        fo_engine::Verdict::False => Verdict::False,
        fo_engine::Verdict::Contingent => Verdict::Contingent,
        fo_engine::Verdict::Unknown(reason) => panic!("the solver has no verdict for {}: {reason}", query.formula),
    }
}

pub fn assert_equivalent(query: &Query, formula: &Formula, text: &str) {
    let same = query.with_formula(query.formula.clone().iff(formula.clone()));
    assert_eq!(solver_verdict(&same), Verdict::True, "{text} is not {formula}");
}

/// Each step changes something, and leaves a formula that is equivalent to the query.
pub fn assert_steps(query: &Query, derivation: &Derivation, text: &str) {
    let mut last = &query.formula;
    for step in &derivation.steps {
        assert_ne!(step.before, step.after, "{text}: {}", sentence(step));
        if step.formula != *last {
            assert_equivalent(query, &step.formula, text);
        }
        last = &step.formula;
    }
}
