//! Everything to underline: the diagnostics of the analysis, and those that answers give.

use fo_analyzer::{Code, Item, Label, QueryKind, Severity, Variable};
use fo_engine::{Reason, Verdict};
use fo_parser::{Fix, TextRange};

use super::blame::{Anatomy, Blame};
use super::numbers::unsorted;
use super::{Answers, Solution, State};
use crate::cursor::{diagnostics_of, items_in};
use crate::fixes::make_numbers;
use crate::markup::cut;

/// An editor slows down long before it has shown more than this.
const MOST_PROBLEMS: usize = 1000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub code: &'static str,
    pub level: Level,
    pub message: String,
    pub range: TextRange,
    pub labels: Vec<Label>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Error,
    Warning,
    Note,
}

impl Problem {
    fn new(code: &'static str, level: Level, range: TextRange, message: impl Into<String>) -> Problem {
        Problem { code, level, message: message.into(), range, labels: Vec::new() }
    }
}

impl From<&fo_analyzer::Diagnostic> for Problem {
    fn from(it: &fo_analyzer::Diagnostic) -> Problem {
        let level = if it.severity() == Severity::Error { Level::Error } else { Level::Warning };
        Problem { labels: it.labels.clone(), ..Problem::new(it.code.as_str(), level, it.range, &it.message) }
    }
}

impl Answers<'_> {
    /// In the order of the text. Where there are too many, those in `view` and the gravest are kept.
    pub fn problems(&self, view: &[TextRange]) -> Vec<Problem> {
        let mut problems: Vec<Problem> = self.file.diagnostics().iter().map(Problem::from).collect();
        for item in self.file.queries() {
            if let State::Solved(solution) = self.state(item) {
                let own = self.verdict_problem(item, &solution);
                problems.extend(self.with_marks(item, &solution, own));
                problems.extend(self.sort_warning(item, &solution).map(|(problem, _)| problem));
            }
        }
        if problems.len() > MOST_PROBLEMS {
            problems.sort_by_key(|it| (!view.iter().any(|range| range.intersect(it.range).is_some()), it.level));
            let message = format!("{} more problems are not shown", problems.len() - MOST_PROBLEMS);
            problems.truncate(MOST_PROBLEMS);
            problems.push(Problem::new("more-problems", Level::Note, TextRange::default(), message));
        }
        problems.sort_by_key(|problem| problem.range.start());
        problems
    }

    /// The fixes for the problems that answers give, for the queries that meet `range`.
    pub fn fixes(&self, range: TextRange) -> Vec<(Problem, Fix)> {
        let fix = |item: &Item| {
            let State::Solved(solution) = self.state(item) else { return None };
            let (problem, variables) = self.sort_warning(item, &solution)?;
            Some((problem, make_numbers(item, &variables)?))
        };
        items_in(self.file, range)
            .iter()
            .filter(|item| item.range().intersect(range).is_some())
            .filter_map(fix)
            .collect()
    }

    /// The warning that an assertion holds for numbers, and the variables that it is about.
    fn sort_warning<'a>(&self, item: &'a Item, solution: &Solution) -> Option<(Problem, Vec<&'a Variable>)> {
        let variables: Option<Vec<&Variable>> = solution.lacking_num.iter().map(|name| unsorted(item, name)).collect();
        let mut variables = variables?;
        variables.sort_by_key(|variable| variable.range.start());
        let range = variables.first()?.range + item.start();
        // That warning says the same, and has the same fix.
        if diagnostics_of(self.file, item).iter().any(|it| it.code == Code::TreeArithmetic) {
            return None;
        }
        let names = cut(&variables.iter().map(|it| it.name.as_str()).collect::<Vec<_>>().join(", "), 200);
        let message = format!("the assertion holds for numbers, but without `: num`, `{names}` may be any tree too");
        Some((Problem::new("holds-for-numbers", Level::Warning, range, message), variables))
    }

    fn verdict_problem(&self, item: &Item, solution: &Solution) -> Option<Problem> {
        let (code, level, message) = match &solution.answer.verdict {
            Verdict::Unknown(reason @ Reason::Internal(_)) => ("internal-error", Level::Error, reason.to_string()),
            _ if item.kind() != Some(QueryKind::Assert) => return None,
            Verdict::True => ("irrational-root", Level::Warning, solution.irrational.clone()?),
            // Products can leave the verdict open although a counterexample is known.
            Verdict::Unknown(reason) if solution.answer.counterexample.is_none() => {
                let advice = fo_explainer::advice(&solution.answer)
                    .map(|it| format!("\n{}", it.sentences()))
                    .unwrap_or_default();
                ("assertion-unknown", Level::Warning, format!("the assertion is not shown to hold: {reason}{advice}"))
            }
            _ => {
                let message = match &solution.answer.counterexample {
                    Some(values) => {
                        let note = fo_explainer::note_on_values(item.draft()?, values).map(|note| format!("\n{note}"));
                        let values = cut(&self.printer(item).formula(values.formula()), 1000);
                        format!("the assertion fails; counterexample: {values}{}", note.unwrap_or_default())
                    }
                    None => "the assertion is false".into(),
                };
                ("assertion-failed", Level::Error, message)
            }
        };
        Some(Problem::new(code, level, item.keyword_range(), message))
    }

    /// `own`, and a mark on each part of the query that accounts for the answer.
    fn with_marks(&self, item: &Item, solution: &Solution, mut own: Option<Problem>) -> Vec<Problem> {
        let Some((blame, anatomy)) = solution.blame.as_ref().and_then(|blame| Some((blame, Anatomy::of(item)?))) else {
            return own.into_iter().collect();
        };
        let place = |index: &usize| anatomy.conjuncts.get(*index).map(|conjunct| conjunct.range() + item.start());
        let label = |range, message: &str| Label { path: self.file.path().clone(), range, message: message.into() };
        let marks: Vec<Problem> = match blame {
            Blame::Broken(index) => {
                let closed = solution.answer.counterexample.is_none();
                let message =
                    if closed { "this conjunct is false" } else { "the counterexample makes this conjunct false" };
                own.iter_mut().for_each(|own| own.labels.extend(place(index).map(|range| label(range, message))));
                place(index)
                    .map(|range| Problem::new("broken-conjunct", Level::Note, range, message))
                    .into_iter()
                    .collect()
            }
            Blame::Clash(indices) => {
                let message = match indices.len() {
                    1 => "this conjunct alone makes the query false".into(),
                    count => format!("one of {count} conjuncts that cannot hold together"),
                };
                let mark = |range: TextRange| {
                    let others = indices.iter().filter_map(place).filter(|other| *other != range).take(10);
                    let labels = others.map(|other| label(other, "it clashes with this")).collect();
                    Problem { labels, ..Problem::new("clashing-conjunct", Level::Note, range, &message) }
                };
                indices.iter().filter_map(place).map(mark).collect()
            }
            Blame::Vacuous => {
                let range =
                    anatomy.premises.iter().map(|premise| premise.range() + item.start()).reduce(TextRange::cover);
                let message = "the assertion holds only because this premise is impossible";
                range
                    .map(|range| Problem::new("vacuous-assertion", Level::Warning, range, message))
                    .into_iter()
                    .collect()
            }
        };
        own.into_iter().chain(marks).collect()
    }
}
