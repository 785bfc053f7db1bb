//! A run of any of the procedures, before it is printed.

use std::ops::Range;

use fo_core::{Formula, Model, Name, Query, Sentence, sentence};
use fo_engine::{Answer, Derivation, Verdict};

use super::abbreviations::Abbreviations;

pub(super) struct Account {
    pub query: Formula,
    /// The theory that the rules work in, where there is a choice.
    pub theory: Option<String>,
    /// Why the rules cannot take the query.
    pub refusal: Option<Sentence>,
    pub normalised: Option<(Sentence, Formula)>,
    /// They are used in the rewritten parts, and never in whole formulas.
    pub abbreviations: Abbreviations,
    pub steps: Vec<Step>,
    /// Each comes before those inside it.
    pub sections: Vec<Section>,
    /// How many steps are missing, and how many of `steps` come before them.
    pub omitted: (usize, usize),
    /// With the reason, if it is unknown.
    pub verdict: String,
    /// Why the verdict follows, if the last step does not show it.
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
            abbreviations: Abbreviations::default(),
            steps: Vec::new(),
            sections: Vec::new(),
            omitted: (0, 0),
            verdict,
            conclusion: None,
            solved: None,
        }
    }

    pub fn abbreviated(mut self) -> Account {
        let Some((_, normalised)) = &self.normalised else { return self };
        let of_steps = self.steps.iter_mut().flat_map(|step| [&mut step.before, &mut step.after]);
        let of_sections = self.sections.iter_mut().flat_map(|section| &mut section.rewrite);
        let shown: Vec<&mut Formula> =
            of_steps.chain(of_sections.flat_map(|(before, after)| [before, after])).collect();
        self.abbreviations = Abbreviations::new(normalised, shown.iter().map(|formula| &**formula));
        shown.into_iter().for_each(|formula| *formula = self.abbreviations.apply(formula));
        self
    }
}

pub(super) fn of_solver(query: &Query, run: Derivation) -> Account {
    let step = |step: fo_engine::Step| Step {
        rule: step.rule.to_string(),
        sentence: step.sentence,
        routine: step.routine,
        before: step.before,
        after: step.after,
        decomposition: step.decomposition.map(|it| (it.reachable, it.parts)),
        formula: step.formula,
    };
    let section = |section: fo_engine::Section| Section {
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
    let conclusion = conclusion(query, &run);
    Account {
        normalised: run.normalised.map(|formula| (run.normalisation, formula)),
        omitted: (run.omitted, run.steps.len()),
        steps: run.steps.into_iter().map(step).collect(),
        sections: run.sections.into_iter().map(section).collect(),
        conclusion,
        solved: run.answer.solved.filter(|_| run.answer.verdict == Verdict::Contingent),
        ..Account::without_steps(query, verdict)
    }
}

fn conclusion(query: &Query, run: &Derivation) -> Option<Sentence> {
    let Answer { verdict, example, counterexample, .. } = &run.answer;
    let written = |values: &Option<Model>| values.as_ref().map(|model| model.formula().clone());
    let sides = match (written(example), written(counterexample)) {
        (Some(example), Some(counterexample)) => {
            sentence!("It holds for {}, and fails for {}.", example, counterexample)
        }
        _ => "It holds for some values, and fails for others.".into(),
    };
    let is_untouched = run.normalised.is_none() && run.steps.is_empty() && run.omitted == 0;
    let ends_in_a_clash = run.omitted == 0 && run.steps.last().is_some_and(|step| step.after == Formula::Bool(false));
    match verdict {
        Verdict::Contingent if is_untouched && query.recursive_definition().is_some() => {
            Some(sentence!("The rules cannot expand this recursion, so it is unfolded from the goal. {}", sides))
        }
        Verdict::Contingent if is_untouched => {
            Some(sentence!("The rules do not know whole numbers, so the search answers. {}", sides))
        }
        Verdict::Contingent if query.objective.is_some() => {
            Some(sentence!("This is the constraint alone; solving the query gives the optimum. {}", sides))
        }
        Verdict::Contingent => Some(sides),
        Verdict::True if ends_in_a_clash => Some("No case is left of what the formula denies, so it is true.".into()),
        _ => None,
    }
}
