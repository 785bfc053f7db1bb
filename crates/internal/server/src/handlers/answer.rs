//! `fo/answer`, and the list of cases for a client that wants it.

use fo_analyzer::Item;
use fo_core::{Formula, Query};
use fo_editor::{Answers, State};
use fo_engine::{Answer, Engine, Form, Limits, Verdict};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::lsp_types::{Position, TextDocumentIdentifier};

use super::extensions::limits;
use crate::snapshot::Snapshot;
use crate::task::Task;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct AnswerParams {
    pub text_document: TextDocumentIdentifier,
    position: Position,
    #[serde(default)]
    cases: Cases,
}

/// Whether the list of cases is computed, where the settings have not had that done.
#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Cases {
    Skip,
    /// Within the limit that the query had.
    #[default]
    Compute,
    /// Within the long limit.
    Insist,
}

impl Cases {
    /// The limits for the list, if it is to be computed.
    pub fn limits(self, snapshot: &Snapshot, usual: &Limits) -> Option<Limits> {
        match self {
            Cases::Skip => None,
            Cases::Compute => Some(usual.clone()),
            Cases::Insist => Some(snapshot.limits(snapshot.settings.long_time)),
        }
    }
}

/// Adds the list of cases, or why it cannot be had, to an answer that has only its short form.
pub(super) fn add_cases(answer: &mut Answer, solve: impl FnOnce() -> Answer) {
    match answer.verdict {
        _ if answer.solved.is_some() || answer.short.is_none() => {}
        Verdict::Contingent => {
            let listed = solve();
            answer.reason = listed.obstacle().cloned();
            answer.solved = listed.solved;
        }
        _ => answer.solved = answer.short.clone(),
    }
}

/// `answer` to `query`, with its list of cases if there are limits for that.
pub(super) fn with_cases(mut answer: Answer, query: &Query, limits: Option<Limits>) -> Answer {
    if let Some(limits) = limits {
        add_cases(&mut answer, || fo_engine::solve_for(query, Engine::Auto, Form::Cases, &limits));
    }
    answer
}

/// The answer that the scheduler has, with the list of cases as `cases` asks.
pub(super) fn known(snapshot: &Snapshot, item: &Item, cases: Cases) -> Option<Answer> {
    let State::Solved(solution) = snapshot.state(item) else { return None };
    Some(with_cases(solution.answer.clone(), item.draft()?, cases.limits(snapshot, &limits(snapshot, item))))
}

impl Task for AnswerParams {
    const NAME: &str = "answer";
    type Output = Option<Value>;

    fn position(&self) -> Option<Position> {
        Some(self.position)
    }

    fn run(self, snapshot: &Snapshot) -> Option<Value> {
        let item = snapshot.query_at(self.position)?;
        Some(snapshot.answers(|answers| fields(snapshot, answers, item, known(snapshot, item, self.cases).as_ref())))
    }
}

pub(super) fn fields(snapshot: &Snapshot, answers: &Answers, item: &Item, known: Option<&Answer>) -> Value {
    let report = answers.report(item);
    let show = |form: fn(&Answer) -> &Option<Formula>| Some(answers.printer(item).formula(form(known?).as_ref()?));
    json!({
        "version": snapshot.document.version,
        "range": snapshot.range(item.range()),
        "kind": item.query_keyword(),
        "name": item.name().map(|name| name.as_str()),
        "state": report.state,
        "verdict": report.verdict,
        "solved": show(|answer| &answer.solved).or(report.solved),
        "short": show(|answer| &answer.short),
        "partial": show(|answer| &answer.partial),
        "count": known.filter(|_| item.query_keyword() == Some("solve")).and_then(fo_explainer::count),
        "advice": known.filter(|_| item.query_keyword() == Some("assert")).and_then(fo_explainer::advice).map(|it| it.sentences()),
        "example": report.example,
        "counterexample": report.counterexample,
        "derived": report.derived,
        "reason": known.and_then(Answer::obstacle).map(ToString::to_string).or(report.reason),
        "cutShort": answers.state(item).is_cut_short(),
        "text": report.markup.markdown(),
    })
}
