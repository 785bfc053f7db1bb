//! A run of any of the procedures, before it is printed.

use std::ops::Range;

use fo_logic::{Formula, Name, Query, Sentence, sentence};
use fo_solver::{Answer, Derivation, Verdict};

pub(super) struct Account {
    pub query: Formula,
    /// The theory that the rules work in, where there is a choice.
    pub theory: Option<String>,
    /// Why the rules cannot take the query.
    pub refusal: Option<Sentence>,
    pub normalised: Option<(Sentence, Formula)>,
    pub steps: Vec<Step>,
    /// Each comes before those inside it.
    pub sections: Vec<Section>,
    /// How many steps are missing, and how many of `steps` come before them.
    pub omitted: (usize, usize),
    /// With the reason, if it is unknown.
    pub verdict: String,
    /// Why a query is contingent, if no step says so.
    pub conclusion: Option<Sentence>,
    /// The solved form of a contingent query.
    pub solved: Option<Formula>,
}

pub(super) struct Step {
    pub rule: String,
    pub sentence: Sentence,
    pub routine: bool,
    pub before: Formula,
    pub after: Formula,
    /// The reachable variables, and the three parts.
    pub decomposition: Option<(Vec<Name>, [Formula; 3])>,
    pub formula: Formula,
}

pub(super) struct Section {
    pub title: String,
    pub steps: Range<usize>,
    /// What it starts from, and what it comes to.
    pub rewrite: Option<(Formula, Formula)>,
}

impl Account {
    pub fn without_steps(query: &Query, verdict: String) -> Account {
        Account {
            query: query.formula.clone(),
            theory: None,
            refusal: None,
            normalised: None,
            steps: Vec::new(),
            sections: Vec::new(),
            omitted: (0, 0),
            verdict,
            conclusion: None,
            solved: None,
        }
    }
}

pub(super) fn of_solver(query: &Query, run: Derivation) -> Account {
    let step = |step: fo_solver::Step| Step {
        rule: step.rule.to_string(),
        sentence: step.sentence,
        routine: step.routine,
        before: step.before,
        after: step.after,
        decomposition: step.decomposition.map(|it| (it.reachable, it.parts)),
        formula: step.formula,
    };
    let section = |section: fo_solver::Section| Section {
        title: section
            .case
            .map_or_else(|| "inside a negation".to_owned(), |(case, count)| format!("case {case} of {count}")),
        steps: section.steps,
        rewrite: Some((section.before, section.after)),
    };
    let verdict = match run.answer.obstacle() {
        Some(reason) => format!("{} ({reason})", run.answer.verdict),
        None => run.answer.verdict.to_string(),
    };
    Account {
        normalised: run.normalised.map(|formula| (run.normalisation, formula)),
        omitted: (run.omitted, run.steps.len()),
        steps: run.steps.into_iter().map(step).collect(),
        sections: run.sections.into_iter().map(section).collect(),
        conclusion: both_sides(&run.answer),
        solved: run.answer.solved.filter(|_| run.answer.verdict == Verdict::Contingent),
        ..Account::without_steps(query, verdict)
    }
}

fn both_sides(answer: &Answer) -> Option<Sentence> {
    (answer.verdict == Verdict::Contingent).then(|| match (answer.example.clone(), answer.counterexample.clone()) {
        (Some(example), Some(counterexample)) => {
            sentence!("It holds for {}, and fails for {}.", example, counterexample)
        }
        _ => "It holds for some values, and fails for others.".into(),
    })
}
