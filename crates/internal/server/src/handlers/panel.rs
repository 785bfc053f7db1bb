//! `fo/subject` and `fo/panel`: the side panel's data, for a query or for the subformula or definition at the cursor.

use std::hash::BuildHasher;
use std::sync::Arc;

use fo_analyzer::Item;
use fo_core::{Formula, Printer, Query};
use fo_editor::{Answers, State, Subject, SubjectKind};
use fo_engine::{Engine, Form, Limits};
use fo_explainer::{Browsing, Panel, PanelView, ProofOptions, Rules};
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Position, Range, TextDocumentIdentifier};

use super::answer::{Cases, add_cases, fields, known, with_cases};
use super::extensions::{limits, method_named};
use crate::session::Session;
use crate::snapshot::Snapshot;
use crate::task::Task;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct PanelParams {
    text_document: TextDocumentIdentifier,
    position: Position,
    /// Given by a client that wants the panel to go into subformulas and definitions.
    selection: Option<Range>,
    view: Option<PanelView>,
    method: Option<String>,
    #[serde(default)]
    rules: Rules,
    browsing: Option<Browsing>,
    #[serde(default)]
    cases: Cases,
}

/// What to show of the subject.
struct Choice {
    view: PanelView,
    method: ProofOptions,
    rules: Rules,
    browsing: Browsing,
    cases: Cases,
}

impl Choice {
    /// The derivation or the proof.
    fn explanation(&self, query: &Query, printer: &Printer, limits: &Limits) -> Panel {
        match self.view {
            PanelView::Proof => Panel::Proof(fo_explainer::proof_for_panel(query, printer, &self.method, limits)),
            _ => fo_explainer::derivation_panel(self.rules, query, printer, limits),
        }
    }
}

/// What `fo/panel` would be about. It solves nothing, so a client can ask at every move of the cursor.
pub(crate) async fn subject(session: &Arc<Session>, params: PanelParams) -> Result<Option<Value>> {
    let PanelParams { text_document, position, selection, .. } = params;
    let work = move |_: &Session, snapshot: &Snapshot| {
        let describe = |range, pending: bool, key: u64| json!({ "range": snapshot.range(range), "pending": pending, "key": key.to_string() });
        Ok(snapshot.answers(|answers| match selection.and_then(|range| answers.subject(snapshot.text_range(range))) {
            Some(it) => Some(describe(it.range, false, FxBuildHasher.hash_one((&it.source, &it.query, &it.given)))),
            None => snapshot.query_at(position).map(|item| {
                let report = answers.report(item);
                let content = (
                    &snapshot.file().text()[item.range()],
                    item.fingerprint(),
                    report.markup.plain(),
                    answers.state(item).is_cut_short(),
                );
                describe(
                    item.range(),
                    matches!(answers.state(item), State::Pending { .. }),
                    FxBuildHasher.hash_one(content),
                )
            }),
        }))
    };
    session.with(&text_document.uri, work).await
}

pub(crate) async fn panel(session: &Arc<Session>, params: PanelParams) -> Result<Option<Value>> {
    session.perform(&params.text_document.uri.clone(), params).await?.unwrap_or(Ok(None))
}

impl Task for PanelParams {
    const NAME: &str = "panel";
    type Output = Result<Option<Value>>;

    fn position(&self) -> Option<Position> {
        Some(self.position)
    }

    fn run(self, snapshot: &Snapshot) -> Result<Option<Value>> {
        let PanelParams { position, selection, view, method, rules, browsing, cases, .. } = self;
        let method = method_named(method.as_deref())?;
        let choice =
            Choice { view: view.unwrap_or_default(), method, rules, browsing: browsing.unwrap_or_default(), cases };
        Ok(snapshot.answers(|answers| match selection.and_then(|range| answers.subject(snapshot.text_range(range))) {
            Some(subject) => Some(of_part(snapshot, &subject, &choice)),
            None => snapshot.query_at(position).map(|item| of_query(snapshot, answers, item, &choice)),
        }))
    }
}

fn of_query(snapshot: &Snapshot, answers: &Answers, item: &Item, choice: &Choice) -> Value {
    let known = known(snapshot, item, choice.cases);
    let mut result = fields(snapshot, answers, item, known.as_ref());
    let (state, printer, limits) = (answers.state(item), answers.printer(item), limits(snapshot, item));
    let running = matches!(state, State::Pending { long: true });
    let panel = item.draft().filter(|_| !running).map(|query| {
        if choice.view != PanelView::Answer {
            return choice.explanation(query, printer, &limits);
        }
        let answer = known.unwrap_or_else(|| {
            let answer = fo_engine::solve_for(query, Engine::Auto, snapshot.settings.form, &limits);
            with_cases(answer, query, choice.cases.limits(snapshot, &limits))
        });
        fo_explainer::answer_panel(query, &Formula::Bool(true), &answer, printer, &choice.browsing, &limits)
    });
    result["subject"] = "query".into();
    result["source"] = snapshot.file().text()[item.range()].into();
    result["running"] = running.into();
    result["panel"] = json!(panel);
    result
}

fn of_part(snapshot: &Snapshot, subject: &Subject, choice: &Choice) -> Value {
    let Subject { query, given, printer, .. } = subject;
    let limits = snapshot.limits(snapshot.settings.time);
    let panel: Panel = match choice.view {
        PanelView::Answer => {
            let mut answer = subject.solve(&limits);
            if let Some(limits) = choice.cases.limits(snapshot, &limits) {
                let mut listed = subject.clone();
                listed.form = Form::Cases;
                add_cases(&mut answer, || listed.solve(&limits));
            }
            fo_explainer::answer_panel(query, given, &answer, printer, &choice.browsing, &limits)
        }
        _ => choice.explanation(query, printer, &limits),
    };
    // A derivation and a proof are of the subformula alone.
    let given = &subject.assumption();
    let is_given = choice.view == PanelView::Answer && *given != Formula::Bool(true);
    json!({
        "subject": match subject.kind {
            SubjectKind::Subformula => "subformula",
            SubjectKind::Definition => "definition",
        },
        "version": snapshot.document.version,
        "range": snapshot.range(subject.range),
        "source": subject.source,
        "given": is_given.then(|| printer.formula(given)),
        "panel": panel,
    })
}
