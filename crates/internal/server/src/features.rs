//! What the client can do.
//!
//! It is read from plain JSON, since LSP lets a client list values that we have never heard of.

use serde::{Deserialize, Serialize};
use serde_json::Value;

/// What the client has said that it supports.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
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
    pub fn of(client: &str, all: &Value, options: &Value) -> Features {
        let get = |path: &str| all.pointer(path).unwrap_or(&Value::Null);
        let on = |path: &str| get(path) == true;
        let lists = |path: &str, item: &str| get(path).as_array().is_some_and(|items| items.contains(&item.into()));
        // A client lists its formats in the order in which it prefers them.
        let prefers_markdown = |path: &str| {
            let mut formats = get(path).as_array().into_iter().flatten().filter_map(Value::as_str);
            formats.find(|format| matches!(*format, "markdown" | "plaintext")) == Some("markdown")
        };
        Features {
            markdown_hover: prefers_markdown("/textDocument/hover/contentFormat"),
            markdown_completion: prefers_markdown("/textDocument/completion/completionItem/documentationFormat"),
            markdown_signature: prefers_markdown(
                "/textDocument/signatureHelp/signatureInformation/documentationFormat",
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
            // Helix shows documents without saying so. One too old for it refuses, and is sent the path.
            show_document: on("/window/showDocument/support") || client == "helix",
            status: options["statusNotifications"] == true,
        }
    }
}
