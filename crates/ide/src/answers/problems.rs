//! Everything to underline: the diagnostics of the analysis, and those that answers give.

use fo_analysis::{Item, Label, QueryKind, Severity};
use fo_solver::{Reason, Verdict};
use fo_syntax::TextRange;

use super::blame::{Anatomy, Blame};
use super::{Answers, Solution, State};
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

impl From<&fo_analysis::Diagnostic> for Problem {
    fn from(it: &fo_analysis::Diagnostic) -> Problem {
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

    fn verdict_problem(&self, item: &Item, solution: &Solution) -> Option<Problem> {
        let (code, level, message) = match &solution.answer.verdict {
            Verdict::Unknown(reason @ Reason::Internal(_)) => ("internal-error", Level::Error, reason.to_string()),
            _ if item.kind() != Some(QueryKind::Assert) => return None,
            Verdict::True => return None,
            // Products can leave the verdict open although a counterexample is known.
            Verdict::Unknown(reason) if solution.answer.counterexample.is_none() => {
                ("assertion-unknown", Level::Warning, format!("the assertion is not shown to hold: {reason}"))
            }
            _ => {
                let values =
                    solution.answer.counterexample.as_ref().map(|it| cut(&self.printer(item).formula(it), 1000));
                let message = values
                    .map_or("the assertion is false".into(), |it| format!("the assertion fails; counterexample: {it}"));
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
