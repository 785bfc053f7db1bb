//! The run of the 28 rules, as the engine recorded it.

use std::fmt::Write;

use fo_logic::{Printer, Query};
use fo_solver::{Limits, Verdict};
use serde::Serialize;

use crate::markup::{fenced, latex_math, latex_text, prose};

/// How many steps a derivation shows unless the user asks for more.
pub const MOST_STEPS: usize = 200;

#[derive(Clone, Debug, Serialize)]
pub struct DerivationView {
    query: String,
    normalised: Option<String>,
    steps: Vec<StepView>,
    /// How many later steps ran and are not shown.
    omitted: usize,
    /// The verdict, with the reason if it is unknown.
    verdict: String,
    /// The solved form of a contingent query.
    solved: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
struct StepView {
    number: usize,
    rule: String,
    description: String,
    routine: bool,
    formula: String,
}

/// Runs the rules on `query`, and keeps the first `most_steps` steps.
pub fn derivation(query: &Query, printer: &Printer, limits: &Limits, most_steps: usize) -> DerivationView {
    let run = fo_solver::explain(query, limits, most_steps);
    let steps = run.steps.iter().zip(1..).map(|(step, number)| StepView {
        number,
        rule: step.rule.to_string(),
        description: step.description.clone(),
        routine: step.routine,
        formula: printer.formula(&step.formula),
    });
    let contingent = run.answer.verdict == Verdict::Contingent;
    DerivationView {
        query: printer.formula(&query.formula),
        normalised: run.normalised.as_ref().map(|formula| printer.formula(formula)),
        steps: steps.collect(),
        omitted: run.omitted,
        verdict: match run.answer.obstacle() {
            Some(reason) => format!("{} ({reason})", run.answer.verdict),
            None => run.answer.verdict.to_string(),
        },
        solved: run.answer.solved.as_ref().filter(|_| contingent).map(|formula| printer.formula(formula)),
    }
}

impl DerivationView {
    /// Each caption with the formula under it. Unless `all` is set, a run of routine steps is
    /// one entry, which shows the formula after the last of them.
    fn entries(&self, all: bool) -> Vec<(String, Option<&str>)> {
        let mut entries = vec![("query".to_owned(), Some(self.query.as_str()))];
        entries.extend(self.normalised.as_deref().map(|formula| ("normalised".to_owned(), Some(formula))));
        for run in self.steps.chunk_by(|a, b| !all && a.routine && b.routine) {
            let (first, last) = (&run[0], &run[run.len() - 1]);
            let caption = if run.len() == 1 {
                format!("step {}, {}: {}", first.number, first.rule, first.description)
            } else {
                let mut rules: Vec<&str> = Vec::new();
                for step in run {
                    if !rules.contains(&step.rule.as_str()) {
                        rules.push(&step.rule);
                    }
                }
                format!("steps {} to {}, routine: {}", first.number, last.number, rules.join(", "))
            };
            entries.push((caption, Some(&last.formula)));
        }
        if self.omitted > 0 {
            entries.push((format!("cut after {} steps: {} more are not shown", self.steps.len(), self.omitted), None));
        }
        entries.push((format!("answer: {}", self.verdict), self.solved.as_deref()));
        entries
    }

    /// `all` unfolds the routine steps.
    pub fn text(&self, all: bool) -> String {
        let mut text = String::new();
        for (caption, formula) in self.entries(all) {
            _ = writeln!(text, "{caption}");
            formula.inspect(|formula| _ = writeln!(text, "    {formula}"));
        }
        text
    }

    pub fn markdown(&self, all: bool) -> String {
        let entry = |(caption, formula): (String, Option<&str>)| {
            format!("{}\n\n{}", prose(&caption), formula.map(|formula| fenced("fo", formula)).unwrap_or_default())
        };
        self.entries(all).into_iter().map(entry).collect()
    }

    /// A list for LaTeX. It reads best when the view was made in Unicode notation.
    pub fn latex(&self, all: bool) -> String {
        let mut text = "\\begin{itemize}\\raggedright\n".to_owned();
        for (caption, formula) in self.entries(all) {
            _ = writeln!(text, "\\item {}", latex_text(&caption));
            formula.inspect(|formula| _ = writeln!(text, "\\\\ ${}$", latex_math(formula)));
        }
        text + "\\end{itemize}\n"
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn routine_runs_fold_and_a_cut_is_counted() {
        let step = |number: usize, rule: u8, routine| StepView {
            number,
            rule: format!("rule {rule}"),
            description: "does it".to_owned(),
            routine,
            formula: format!("p{number}"),
        };
        let view = DerivationView {
            query: "p".to_owned(),
            normalised: None,
            steps: vec![step(1, 3, true), step(2, 5, true), step(3, 3, true), step(4, 27, false)],
            omitted: 9,
            verdict: "false".to_owned(),
            solved: None,
        };
        let folded = "query\n    p\nsteps 1 to 3, routine: rule 3, rule 5\n    p3\nstep 4, rule 27: does it\n    p4\n\
                      cut after 4 steps: 9 more are not shown\nanswer: false\n";
        assert_eq!(view.text(false), folded);
        assert!(view.text(true).contains("step 2, rule 5: does it\n    p2\n"));
    }
}
