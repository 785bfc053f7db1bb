//! What the client can do, and what the server offers.

use serde_json::{Value, json};
use tower_lsp::lsp_types::{InitializeParams, ServerCapabilities};

use crate::handlers::{COMMANDS, TOKEN_MODIFIERS, TOKEN_TYPES};

/// What the client has said that it supports.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Features {
    pub markdown_hover: bool,
    pub markdown_completion: bool,
    pub markdown_signature: bool,
    pub snippets: bool,
    pub label_offsets: bool,
    pub related_information: bool,
    pub diagnostic_tags: bool,
    pub symbol_tree: bool,
    pub action_literals: bool,
    pub action_resolve: bool,
    pub disabled_actions: bool,
    pub apply_edit: bool,
    pub versioned_edits: bool,
    pub prepare_rename: bool,
    pub configuration: bool,
    pub watching: bool,
    pub refresh_hints: bool,
    pub refresh_lenses: bool,
    pub refresh_tokens: bool,
    pub progress: bool,
    pub show_document: bool,
    pub status: bool,
}

impl Features {
    pub fn of(params: &InitializeParams) -> Features {
        let all = serde_json::to_value(&params.capabilities).unwrap_or_default();
        let get = |path: &str| all.pointer(path).unwrap_or(&Value::Null);
        let on = |path: &str| get(path) == true;
        let lists = |path: &str, item: &str| get(path).as_array().is_some_and(|items| items.contains(&item.into()));
        Features {
            markdown_hover: lists("/textDocument/hover/contentFormat", "markdown"),
            markdown_completion: lists("/textDocument/completion/completionItem/documentationFormat", "markdown"),
            markdown_signature: lists(
                "/textDocument/signatureHelp/signatureInformation/documentationFormat",
                "markdown",
            ),
            snippets: on("/textDocument/completion/completionItem/snippetSupport"),
            label_offsets: on(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            related_information: on("/textDocument/publishDiagnostics/relatedInformation"),
            diagnostic_tags: get("/textDocument/publishDiagnostics/tagSupport").is_object(),
            symbol_tree: on("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            action_literals: get("/textDocument/codeAction/codeActionLiteralSupport").is_object(),
            action_resolve: lists("/textDocument/codeAction/resolveSupport/properties", "edit"),
            disabled_actions: on("/textDocument/codeAction/disabledSupport"),
            apply_edit: on("/workspace/applyEdit"),
            versioned_edits: on("/workspace/workspaceEdit/documentChanges"),
            prepare_rename: on("/textDocument/rename/prepareSupport"),
            configuration: on("/workspace/configuration"),
            watching: on("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            refresh_hints: on("/workspace/inlayHint/refreshSupport"),
            refresh_lenses: on("/workspace/codeLens/refreshSupport"),
            refresh_tokens: on("/workspace/semanticTokens/refreshSupport"),
            progress: on("/window/workDoneProgress"),
            show_document: on("/window/showDocument/support"),
            status: params
                .initialization_options
                .as_ref()
                .is_some_and(|options| options["statusNotifications"] == true),
        }
    }

    /// LSP allows options for code actions and rename only where the client asks for them.
    pub fn offer(&self) -> serde_json::Result<ServerCapabilities> {
        let kinds = ["quickfix", "refactor.rewrite", "refactor.inline", "refactor.extract"];
        serde_json::from_value(json!({
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": 2, "save": true },
            "hoverProvider": true,
            "inlayHintProvider": true,
            "codeLensProvider": {},
            "codeActionProvider": if self.action_literals { json!({ "codeActionKinds": kinds, "resolveProvider": true }) } else { json!(true) },
            "completionProvider": { "triggerCharacters": ["\\"] },
            "signatureHelpProvider": { "triggerCharacters": ["(", ","], "retriggerCharacters": [")"] },
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "renameProvider": if self.prepare_rename { json!({ "prepareProvider": true }) } else { json!(true) },
            "documentSymbolProvider": true,
            "workspaceSymbolProvider": true,
            "foldingRangeProvider": true,
            "selectionRangeProvider": true,
            "documentFormattingProvider": true,
            "documentRangeFormattingProvider": true,
            "semanticTokensProvider": {
                "legend": { "tokenTypes": TOKEN_TYPES, "tokenModifiers": TOKEN_MODIFIERS },
                "full": true,
                "range": true,
            },
            "executeCommandProvider": { "commands": COMMANDS, "workDoneProgress": true },
            "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
        }))
    }
}
