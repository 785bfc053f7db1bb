//! Code actions, in the richest form that the client supports.

use std::sync::Arc;
use std::time::Duration;

use fo_editor::{Action, ActionKind, LensKind, Problem};
use fo_engine::Reason;
use fo_parser::{Fix, TextRange};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::names::{APPLY_ACTION, query_command};
use crate::convert;
use crate::session::Session;
use crate::snapshot::Snapshot;
use crate::task::Task;

/// The time for each solve where the client cannot ask for an edit later.
const EAGER_TIME: Duration = Duration::from_millis(100);

/// What finds an action again.
#[derive(Serialize, Deserialize)]
struct Ticket {
    uri: Url,
    version: i32,
    range: Range,
    /// The id of a rewrite, or the title of a quick fix.
    id: String,
}

/// The edits of a rewrite, or why it has none.
#[derive(Serialize, Deserialize)]
pub(crate) struct Rewrite {
    range: Range,
    id: String,
    time: Duration,
}

impl Task for Rewrite {
    const NAME: &str = "rewrite";
    type Output = std::result::Result<Vec<TextEdit>, String>;

    fn run(self, snapshot: &Snapshot) -> Self::Output {
        let (file, range, limits) = (snapshot.file(), snapshot.text_range(self.range), snapshot.limits(self.time));
        let edits = fo_editor::resolve_action_for(file, range, &self.id, snapshot.settings.form, &limits)?;
        Ok(convert::edits(file, edits))
    }

    fn interrupted(reason: Reason) -> Result<Self::Output> {
        Ok(Err(format!("the solver stopped ({reason})")))
    }
}

/// The actions for `range`, the likeliest first.
pub(crate) fn list(
    session: &Session,
    snapshot: &Snapshot,
    range: Range,
    context: &CodeActionContext,
) -> CodeActionResponse {
    let menu = Menu { session, snapshot, range, only: context.only.as_deref() };
    let (mending, speculative): (Vec<_>, Vec<_>) = menu.fixes().into_iter().partition(|it| it.diagnostics.is_some());
    let (urgent, routine) = menu.query_commands();
    let actions = [mending, urgent, menu.rewrites(), speculative, routine].concat().into_iter();
    if snapshot.features.action_literals {
        actions.map(CodeActionOrCommand::CodeAction).collect()
    } else {
        actions.filter_map(|action| action.command).map(CodeActionOrCommand::Command).collect()
    }
}

/// The quick fixes of the analysis and of the answers, each with the problem that it mends, if any.
fn quick_fixes(session: &Session, snapshot: &Snapshot, range: TextRange) -> Vec<(Option<Problem>, Fix)> {
    let analysed =
        fo_editor::quick_fixes(snapshot.file(), range).into_iter().map(|(it, fix)| (it.map(Problem::from), fix));
    let answered = snapshot.answers(|answers| answers.fixes(range)).into_iter().map(|(it, fix)| (Some(it), fix));
    let paths = fo_editor::import_fixes(snapshot.file(), range, &|folder| session.host.disk().entries(folder));
    analysed.chain(paths.into_iter().map(|(it, fix)| (Some(Problem::from(it)), fix))).chain(answered).collect()
}

/// One request for actions.
struct Menu<'a> {
    session: &'a Session,
    snapshot: &'a Snapshot,
    range: Range,
    only: Option<&'a [CodeActionKind]>,
}

impl Menu<'_> {
    fn wants(&self, kind: &CodeActionKind) -> bool {
        let under = |asked: &CodeActionKind| {
            asked.as_str().is_empty() || format!("{}.", kind.as_str()).starts_with(&format!("{}.", asked.as_str()))
        };
        self.only.is_none_or(|only| only.iter().any(under))
    }

    fn ticket(&self, id: &str) -> Value {
        let document = &self.snapshot.document;
        json!(Ticket { uri: document.uri.clone(), version: document.version, range: self.range, id: id.into() })
    }

    fn workspace_edit(&self, edits: Vec<TextEdit>) -> WorkspaceEdit {
        self.session.workspace_edit(vec![(self.snapshot.document.identifier(), edits)])
    }

    fn apply_command(&self, title: &str, id: &str) -> Command {
        Command::new(title.into(), APPLY_ACTION.into(), Some(vec![self.ticket(id)]))
    }

    fn fixes(&self) -> Vec<CodeAction> {
        if !self.wants(&CodeActionKind::QUICKFIX) {
            return Vec::new();
        }
        let (snapshot, file, features) = (self.snapshot, self.snapshot.file(), self.snapshot.features);
        let fixes = quick_fixes(self.session, snapshot, snapshot.text_range(self.range));
        let is_first_for_its_problem = |index: usize| index == 0 || fixes[index - 1].0 != fixes[index].0;
        let convert = |(index, (problem, fix)): (usize, &(Option<Problem>, Fix))| CodeAction {
            title: fix.title.clone(),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: problem.as_ref().map(|problem| vec![self.session.diagnostic(file, problem)]),
            is_preferred: (problem.is_some() && is_first_for_its_problem(index)).then_some(true),
            edit: Some(self.workspace_edit(convert::edits(file, fix.edits.clone()))),
            command: (!features.action_literals && features.apply_edit)
                .then(|| self.apply_command(&fix.title, &fix.title)),
            ..CodeAction::default()
        };
        fixes.iter().enumerate().map(convert).collect()
    }

    fn rewrites(&self) -> Vec<CodeAction> {
        let (snapshot, features) = (self.snapshot, self.snapshot.features);
        let (file, within) = (snapshot.file(), snapshot.text_range(self.range));
        let convert = |Action { id, title, kind, disabled }| {
            let kind = match kind {
                ActionKind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
                ActionKind::Inline => CodeActionKind::REFACTOR_INLINE,
                ActionKind::Extract => CodeActionKind::REFACTOR_EXTRACT,
            };
            let mut action = CodeAction { title, kind: Some(kind.clone()), ..CodeAction::default() };
            match disabled {
                _ if !self.wants(&kind) => return None,
                Some(reason) if features.disabled_actions => action.disabled = Some(CodeActionDisabled { reason }),
                Some(_) => return None,
                None if features.action_literals && features.action_resolve => action.data = Some(self.ticket(id)),
                None if features.apply_edit => action.command = Some(self.apply_command(&action.title, id)),
                None if !features.action_literals => return None,
                None => {
                    let edits = Rewrite { range: self.range, id: id.into(), time: EAGER_TIME }.run(snapshot).ok()?;
                    action.edit = Some(self.workspace_edit(edits));
                }
            }
            Some(action)
        };
        fo_editor::actions(file, within).into_iter().filter_map(convert).collect()
    }

    /// What lenses do, for the query here: first the commands that it waits for, then those that show it.
    fn query_commands(&self) -> (Vec<CodeAction>, Vec<CodeAction>) {
        let (mut urgent, mut routine) = (Vec::new(), Vec::new());
        let item = self.snapshot.query_at(self.range.start).filter(|_| self.wants(&CodeActionKind::EMPTY));
        for lens in item.map_or(Vec::new(), |item| self.snapshot.answers(|answers| answers.commands(item))) {
            let command = Some(query_command(self.snapshot, lens.title, lens.kind, lens.range.start()));
            let list = if matches!(lens.kind, LensKind::Solve | LensKind::Cancel) { &mut urgent } else { &mut routine };
            list.push(CodeAction { title: lens.title.into(), command, ..CodeAction::default() });
        }
        (urgent, routine)
    }
}

/// The edit of an action. One that turns out to have none is no failure: the user is told why.
pub(crate) async fn resolve(session: &Arc<Session>, ticket: Value) -> Result<Option<WorkspaceEdit>> {
    let Ticket { uri, version, range, id } =
        serde_json::from_value(ticket).map_err(|error| Error::invalid_params(error.to_string()))?;
    let is_unedited = || session.documents.get(&uri).is_some_and(|now| now.version == version);
    let title = id.clone();
    let fix = session.with(&uri, move |session, snapshot| {
        let fix =
            quick_fixes(session, snapshot, snapshot.text_range(range)).into_iter().find(|(_, fix)| fix.title == title);
        Ok(fix.map(|(_, fix)| convert::edits(snapshot.file(), fix.edits)))
    });
    let edits = match fix.await? {
        _ if !is_unedited() => None,
        Some(edits) => Some(Ok(edits)),
        None => session.perform(&uri, Rewrite { range, id, time: session.settings().time }).await?,
    };
    // The user may have typed on while the solver ran.
    match edits.filter(|_| is_unedited()) {
        Some(Ok(edits)) => {
            let document = OptionalVersionedTextDocumentIdentifier::new(uri, version);
            Ok(Some(session.workspace_edit(vec![(document, edits)])))
        }
        Some(Err(why)) => {
            session.client.show_message(MessageType::INFO, format!("Nothing was changed: {why}.")).await;
            Ok(None)
        }
        None => Err(Error::content_modified()),
    }
}
