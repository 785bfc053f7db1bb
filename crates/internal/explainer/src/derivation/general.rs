//! The account of a run of the 5 or the 6 rules.

use fo_core::{Binder, Formula, Quantifier, Query, Sort};
use fo_decomposer::{Derivation, Part, Parts, Rule, Rules, Verdict};
use fo_engine::Limits;

use super::account::{Account, Section, Step};

pub(super) fn run(rules: Rules, query: &Query, limits: &Limits, most_steps: usize) -> Account {
    let limits =
        fo_decomposer::Limits { budget: limits.clone(), steps: most_steps, ..fo_decomposer::Limits::default() };
    match fo_decomposer::explain(query, rules, &limits) {
        Ok(run) => account(query, run),
        Err(outside) => {
            Account { refusal: Some(outside.message()), ..Account::without_steps(query, "unknown".to_owned()) }
        }
    }
}

fn account(query: &Query, run: Derivation) -> Account {
    let verdict = match run.verdict {
        Verdict::True => "true".to_owned(),
        Verdict::False => "false".to_owned(),
        Verdict::Contingent => "contingent".to_owned(),
        Verdict::Unknown(limit) => format!("unknown ({limit})"),
    };
    let (count, section) = (run.rules.count(), run.rules.section());
    let concludes = |step: &&fo_decomposer::Step| matches!(step.rule, Rule::Conclusion | Rule::Check);
    let before_the_cut = run.steps.len() - run.steps.iter().rev().take_while(concludes).count();
    Account {
        theory: Some(format!("{} (thesis {}), by the {count} rules of {section}", run.theory.name, run.theory.section)),
        sections: sections(&run.steps, 0, 0),
        omitted: (run.omitted, before_the_cut),
        steps: run.steps.into_iter().map(step).collect(),
        solved: run.result.filter(|_| run.verdict == Verdict::Contingent),
        ..Account::without_steps(query, verdict)
    }
}

fn step(step: fo_decomposer::Step) -> Step {
    let quantified = |part: Part| {
        let binders = part.variables.into_iter().map(|name| Binder::new(name, Sort::Any)).collect();
        Formula::quantified(Quantifier::Exists, binders, part.formula)
    };
    let decomposition = step.parts.map(|Parts { mut reachable, first, second, third, .. }| {
        // As with the 28 rules, a free variable is listed only if the first part has it.
        let used = first.formula.free_variables();
        reachable.retain(|name| used.iter().any(|binder| binder.name == *name));
        (reachable, [first, second, third].map(quantified))
    });
    Step {
        rule: step.rule.label(),
        sentence: step.sentence,
        routine: step.routine,
        before: step.before,
        after: step.after,
        decomposition,
        formula: step.formula,
    }
}

/// A section for each run of `steps` that are deeper than `depth`. The first of them has the position `start`.
fn sections(steps: &[fo_decomposer::Step], mut start: usize, depth: usize) -> Vec<Section> {
    let (mut found, mut previous) = (Vec::new(), None);
    for run in steps.chunk_by(|a, b| (a.depth > depth) == (b.depth > depth)) {
        if let Some(inner) = run.iter().map(|step| step.depth).min().filter(|inner| *inner > depth) {
            let title = match (previous, inner - depth) {
                (Some(Rule::Check), _) => "the working of that check".to_owned(),
                (_, 1) => "inside a negation".to_owned(),
                (_, count) => format!("inside {count} negations"),
            };
            found.push(Section { title, steps: start..start + run.len(), rewrite: None });
            found.extend(sections(run, start, inner));
        }
        start += run.len();
        previous = run.last().map(|step| step.rule);
    }
    found
}
