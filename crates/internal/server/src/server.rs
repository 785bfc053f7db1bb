//! Routes each LSP message. No notification waits before it has made its change.

use std::path::PathBuf;
use std::sync::Arc;

use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, ClientSocket, LanguageServer, LspService};

use crate::features::Features;
use crate::handlers::{
    actions, answer, commands, editing, extensions, hints, hover, lenses, navigation, panel, tokens,
};
use crate::session::Session;
use crate::settings::Settings;
use crate::snapshot::Snapshot;
use crate::{capabilities, publish};

pub(crate) struct Server {
    pub session: Arc<Session>,
}

impl Server {
    pub fn service(session: impl FnOnce(Client) -> Session) -> (LspService<Server>, ClientSocket) {
        LspService::build(|client| Server { session: Arc::new(session(client)) })
            .custom_method("fo/answer", Server::answer)
            .custom_method("fo/explanation", Server::explanation)
            .custom_method("fo/subject", Server::subject)
            .custom_method("fo/panel", Server::panel)
            .custom_method("fo/statistics", Server::statistics)
            .custom_method("fo/visibleRanges", Server::visible_ranges)
            .custom_method("window/workDoneProgress/cancel", Server::cancel_progress)
            .finish()
    }

    async fn answer(&self, params: answer::AnswerParams) -> Result<Option<Value>> {
        Ok(self.session.perform(&params.text_document.uri.clone(), params).await?.flatten())
    }

    async fn explanation(&self, params: extensions::ExplanationParams) -> Result<Option<Value>> {
        extensions::explanation(&self.session, params).await
    }

    async fn subject(&self, params: panel::PanelParams) -> Result<Option<Value>> {
        panel::subject(&self.session, params).await
    }

    async fn panel(&self, params: panel::PanelParams) -> Result<Option<Value>> {
        panel::panel(&self.session, params).await
    }

    async fn statistics(&self) -> Result<Value> {
        Ok(extensions::statistics(&self.session))
    }

    async fn visible_ranges(&self, params: extensions::VisibleRanges) {
        self.session.look_at(&params.text_document.uri, params.ranges, true);
    }

    async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        self.session.progress.get(&params.token).inspect(|cancel| cancel.cancel());
    }

    fn fetch_settings(&self) {
        let session = self.session.clone();
        self.session.spawn(async move {
            let section = ConfigurationItem { scope_uri: None, section: Some("fo".into()) };
            let values = session.client.configuration(vec![section]).await.unwrap_or_default();
            values.iter().take(1).filter(|value| Settings::are_in(value)).for_each(|value| session.configure(value));
        });
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let (session, options) = (&self.session, params.initialization_options.unwrap_or_default());
        // The transport has put all the capabilities there.
        let client = params.client_info.map(|client| client.name).unwrap_or_default();
        let features = Features::of(&client, &params.capabilities.experimental.unwrap_or_default(), &options);
        _ = session.features.set(features);
        session.configure(&options);
        let folders = params.workspace_folders.iter().flatten().map(|folder| &folder.uri).chain(&params.root_uri);
        #[expect(deprecated, reason = "outside a repository, Helix sends nothing else")]
        let root_path = params.root_path.filter(|_| params.root_uri.is_none()).map(PathBuf::from);
        let folders = folders.filter_map(|uri| session.host.disk().path_of(uri));
        session.project.folders.lock().extend(folders.chain(root_path.filter(|it| it.has_root())));
        params.process_id.into_iter().for_each(|id| session.host.watch_process(id));
        publish::start(session);
        Ok(InitializeResult {
            capabilities: capabilities::offer(features).map_err(|_| Error::internal_error())?,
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
            self.session.spawn(async move { _ = client.register_capability(vec![registration]).await });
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
        if Settings::are_in(&params.settings) {
            self.session.configure(&params.settings);
        } else if self.session.features().configuration {
            self.fetch_settings();
        }
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let paths = |folders: Vec<WorkspaceFolder>| {
            folders.into_iter().filter_map(|folder| self.session.host.disk().path_of(&folder.uri))
        };
        let mut folders = self.session.project.folders.lock();
        paths(params.event.removed).for_each(|path| _ = folders.remove(&path));
        folders.extend(paths(params.event.added));
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        Ok(self.session.perform(&text_document.uri, hover::HoverAt(position)).await?.flatten())
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        hints::hints(&self.session, params.text_document.uri, params.range).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.session.with(&params.text_document.uri, |session, it| Ok(Some(lenses::lenses(session, it)))).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        commands::execute(&self.session, params).await.map(|()| None)
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.session
            .with(&params.text_document.uri, move |session, it| {
                Ok(Some(actions::list(session, it, params.range, &params.context)))
            })
            .await
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        let Some(data) = action.data.clone().filter(|_| action.edit.is_none()) else { return Ok(action) };
        let edit = actions::resolve(&self.session, data).await?.unwrap_or(WorkspaceEdit::new(Default::default()));
        Ok(CodeAction { edit: Some(edit), data: None, ..action })
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        let trigger = params.context.and_then(|context| context.trigger_character);
        let complete = move |session: &Session, snapshot: &Snapshot| {
            Ok(Some(editing::completions(snapshot, &*session.host.disk(), position, trigger.as_deref()).into()))
        };
        self.session.with(&text_document.uri, complete).await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        self.session.with(&text_document.uri, move |_, it| Ok(editing::signature(it, position))).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.session.with(&params.text_document.uri, |_, it| Ok(Some(editing::format(it, it.whole())))).await
    }

    async fn range_formatting(&self, params: DocumentRangeFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.session
            .with(&params.text_document.uri, move |_, it| Ok(Some(editing::format(it, it.text_range(params.range)))))
            .await
    }

    async fn on_type_formatting(&self, params: DocumentOnTypeFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        self.session.with(&text_document.uri, move |_, it| Ok(Some(editing::abbreviations(it, position)))).await
    }

    async fn will_rename_files(&self, params: RenameFilesParams) -> Result<Option<WorkspaceEdit>> {
        let (session, open) = (self.session.clone(), self.session.documents.all());
        self.session.host.compute(move || navigation::move_files(&session, &open, &params.files)).await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        self.session
            .with(&text_document.uri, move |session, it| {
                Ok(Some(navigation::definitions(session, it, position).into()))
            })
            .await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        let (open, declarations) = (self.session.documents.all(), params.context.include_declaration);
        self.session
            .with(&text_document.uri, move |session, it| {
                Ok(Some(navigation::references(session, it, &open, position, declarations)))
            })
            .await
    }

    async fn document_highlight(&self, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        self.session.with(&text_document.uri, move |_, it| Ok(Some(navigation::highlights(it, position)))).await
    }

    async fn prepare_rename(&self, params: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        self.session
            .with(&params.text_document.uri, move |_, it| navigation::prepare_rename(it, params.position).map(Some))
            .await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        let open = self.session.documents.all();
        self.session
            .with(&text_document.uri, move |session, it| {
                navigation::rename(session, it, &open, position, &params.new_name).map(Some)
            })
            .await
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.session
            .with(&params.text_document.uri, |session, it| Ok(Some(navigation::document_symbols(session, it))))
            .await
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        let (session, open) = (self.session.clone(), self.session.documents.all());
        self.session.host.compute(move || Some(navigation::workspace_symbols(&session, &open, &params.query))).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.session.with(&params.text_document.uri, |_, it| Ok(Some(editing::folds(it)))).await
    }

    async fn selection_range(&self, params: SelectionRangeParams) -> Result<Option<Vec<SelectionRange>>> {
        let positions = params.positions.into_iter();
        self.session
            .with(&params.text_document.uri, |_, it| Ok(positions.map(|at| editing::selection(it, at)).collect()))
            .await
    }

    async fn semantic_tokens_full(&self, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        self.session.with(&params.text_document.uri, |_, it| Ok(Some(tokens::encode(it, it.whole()).into()))).await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.session
            .with(&params.text_document.uri, move |_, it| {
                Ok(Some(tokens::encode(it, it.text_range(params.range)).into()))
            })
            .await
    }
}
