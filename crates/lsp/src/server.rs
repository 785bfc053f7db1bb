//! Routes each LSP message. No notification waits before it has made its change.

use std::sync::Arc;
use std::time::Duration;

use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{ClientSocket, LanguageServer, LspService};

use crate::capabilities::Features;
use crate::handlers::{actions, answers, commands, editing, extensions, navigation, tokens};
use crate::session::{Session, on_pool};
use crate::{Solver, publish};

/// How often the imported files and the client's process are looked at.
const POLL: Duration = Duration::from_millis(500);

pub(crate) struct Server {
    pub session: Arc<Session>,
}

impl Server {
    pub fn service(solver: Solver) -> (LspService<Server>, ClientSocket) {
        LspService::build(|client| Server { session: Arc::new(Session::new(client, solver)) })
            .custom_method("fo/answer", extensions::answer)
            .custom_method("fo/explanation", extensions::explanation)
            .custom_method("fo/panel", extensions::panel)
            .custom_method("fo/statistics", extensions::statistics)
            .custom_method("fo/visibleRanges", extensions::visible_ranges)
            .custom_method("window/workDoneProgress/cancel", commands::cancel_progress)
            .finish()
    }

    fn fetch_settings(&self) {
        let session = self.session.clone();
        tokio::spawn(async move {
            let section = ConfigurationItem { scope_uri: None, section: Some("fo".into()) };
            let values = session.client.configuration(vec![section]).await.unwrap_or_default();
            values.iter().take(1).filter(|value| has_settings(value)).for_each(|value| session.configure(value));
        });
    }
}

/// A client that has no settings for us sends null or an empty object, which must not undo `initializationOptions`.
fn has_settings(value: &Value) -> bool {
    value.as_object().is_some_and(|settings| !settings.is_empty())
}

#[cfg(unix)]
fn is_alive(process: u32) -> bool {
    let pid = process.try_into().ok().and_then(rustix::process::Pid::from_raw);
    pid.is_some_and(|pid| rustix::process::test_kill_process(pid) != Err(rustix::io::Errno::SRCH))
}

/// Elsewhere the end of the client shows as the end of standard input.
#[cfg(not(unix))]
fn is_alive(_: u32) -> bool {
    true
}

async fn watch(session: Arc<Session>, parent: Option<u32>) {
    while parent.is_none_or(is_alive) {
        tokio::time::sleep(POLL).await;
        let changed = session.documents.check_disk(&[]);
        if !changed.is_empty() {
            session.changed(&changed, None, false);
        }
    }
    session.orphaned.notify_one();
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let (session, features) = (&self.session, Features::of(&params));
        _ = session.features.set(features);
        session.configure(params.initialization_options.as_ref().unwrap_or(&Value::Null));
        let folders = params.workspace_folders.iter().flatten().map(|folder| &folder.uri).chain(&params.root_uri);
        session.documents.folders.lock().extend(folders.filter_map(|uri| uri.to_file_path().ok()));
        // A client outside our container has a process that we never see.
        tokio::spawn(watch(session.clone(), params.process_id.filter(|parent| is_alive(*parent))));
        publish::start(session);
        Ok(InitializeResult {
            capabilities: features.offer().map_err(|_| Error::internal_error())?,
            server_info: Some(ServerInfo { name: "fo".into(), version: Some(env!("CARGO_PKG_VERSION").into()) }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        if self.session.features().configuration {
            self.fetch_settings();
        }
        if self.session.features().watching {
            let (client, method) = (self.session.client.clone(), "workspace/didChangeWatchedFiles");
            let register_options = Some(json!({ "watchers": [{ "globPattern": "**/*.fo" }] }));
            let registration = Registration { id: "fo-files".into(), method: method.into(), register_options };
            tokio::spawn(async move { client.register_capability(vec![registration]).await });
        }
    }

    async fn shutdown(&self) -> Result<()> {
        self.session.end();
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, version, text, .. } = params.text_document;
        let changed = self.session.documents.open(uri.clone(), version, text);
        self.session.changed(&changed, Some(&uri), true);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        let changed = self.session.documents.change(&uri, version, params.content_changes);
        self.session.changed(&changed, Some(&uri), false);
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        self.session.changed(&[], Some(&params.text_document.uri), true);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.session.changed(&self.session.documents.close(&params.text_document.uri), None, false);
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        let touched: Vec<Url> = params.changes.into_iter().map(|change| change.uri).collect();
        self.session.changed(&self.session.documents.check_disk(&touched), None, false);
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if has_settings(&params.settings) {
            self.session.configure(&params.settings);
        } else if self.session.features().configuration {
            self.fetch_settings();
        }
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let paths =
            |folders: Vec<WorkspaceFolder>| folders.into_iter().filter_map(|folder| folder.uri.to_file_path().ok());
        let mut folders = self.session.documents.folders.lock();
        paths(params.event.removed).for_each(|path| _ = folders.remove(&path));
        folders.extend(paths(params.event.added));
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        self.session.with(&text_document.uri, move |it| Ok(answers::hover(it, position))).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        answers::hints(&self.session, params.text_document.uri, params.range).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.session.with(&params.text_document.uri, |it| Ok(Some(answers::lenses(it)))).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        commands::execute(&self.session, params).await.map(|()| None)
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.session
            .with(&params.text_document.uri, move |it| Ok(Some(actions::list(it, params.range, &params.context))))
            .await
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        let Some(data) = action.data.clone().filter(|_| action.edit.is_none()) else { return Ok(action) };
        Ok(CodeAction { edit: Some(actions::resolve(&self.session, data).await?), ..action })
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        self.session.with(&text_document.uri, move |it| Ok(Some(editing::completions(it, position).into()))).await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        self.session.with(&text_document.uri, move |it| Ok(editing::signature(it, position))).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.session.with(&params.text_document.uri, |it| Ok(Some(editing::format(it, it.whole())))).await
    }

    async fn range_formatting(&self, params: DocumentRangeFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.session
            .with(&params.text_document.uri, move |it| Ok(Some(editing::format(it, it.text_range(params.range)))))
            .await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        self.session.with(&text_document.uri, move |it| Ok(Some(navigation::definitions(it, position).into()))).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        let (open, declarations) = (self.session.documents.all(), params.context.include_declaration);
        self.session
            .with(&text_document.uri, move |it| Ok(Some(navigation::references(it, &open, position, declarations))))
            .await
    }

    async fn document_highlight(&self, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        self.session.with(&text_document.uri, move |it| Ok(Some(navigation::highlights(it, position)))).await
    }

    async fn prepare_rename(&self, params: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        self.session
            .with(&params.text_document.uri, move |it| navigation::prepare_rename(it, params.position).map(Some))
            .await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        let open = self.session.documents.all();
        self.session
            .with(&text_document.uri, move |it| navigation::rename(it, &open, position, &params.new_name).map(Some))
            .await
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.session.with(&params.text_document.uri, |it| Ok(Some(navigation::document_symbols(it)))).await
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        let (session, open) = (self.session.clone(), self.session.documents.all());
        on_pool(move || Some(navigation::workspace_symbols(&session, &open, &params.query))).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.session.with(&params.text_document.uri, |it| Ok(Some(editing::folds(it)))).await
    }

    async fn selection_range(&self, params: SelectionRangeParams) -> Result<Option<Vec<SelectionRange>>> {
        let positions = params.positions.into_iter();
        self.session
            .with(&params.text_document.uri, |it| Ok(positions.map(|at| editing::selection(it, at)).collect()))
            .await
    }

    async fn semantic_tokens_full(&self, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        self.session.with(&params.text_document.uri, |it| Ok(Some(tokens::encode(it, it.whole()).into()))).await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.session
            .with(&params.text_document.uri, move |it| Ok(Some(tokens::encode(it, it.text_range(params.range)).into())))
            .await
    }
}
