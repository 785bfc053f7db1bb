//! What the server offers.

use serde_json::json;
use tower_lsp::lsp_types::ServerCapabilities;

use crate::features::Features;
use crate::handlers::names::COMMANDS;
use crate::handlers::tokens::{TOKEN_MODIFIERS, TOKEN_TYPES};

/// LSP allows options for code actions and rename only where the client asks for them.
pub(crate) fn offer(features: Features) -> serde_json::Result<ServerCapabilities> {
    let kinds = ["quickfix", "refactor.rewrite", "refactor.inline", "refactor.extract"];
    let movable = json!([
        { "scheme": "file", "pattern": { "glob": "**/*.fo", "matches": "file" } },
        { "scheme": "file", "pattern": { "glob": "**", "matches": "folder" } },
    ]);
    serde_json::from_value(json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": { "openClose": true, "change": 2, "save": true },
        "hoverProvider": true,
        "inlayHintProvider": true,
        "codeLensProvider": {},
        "codeActionProvider": if features.action_literals { json!({ "codeActionKinds": kinds, "resolveProvider": true }) } else { json!(true) },
        "completionProvider": { "triggerCharacters": ["\\", "\"", "/"] },
        "signatureHelpProvider": { "triggerCharacters": ["(", ","], "retriggerCharacters": [")"] },
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "renameProvider": if features.prepare_rename { json!({ "prepareProvider": true }) } else { json!(true) },
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "foldingRangeProvider": true,
        "selectionRangeProvider": true,
        "documentFormattingProvider": true,
        "documentRangeFormattingProvider": true,
        "documentOnTypeFormattingProvider": { "firstTriggerCharacter": " ", "moreTriggerCharacter": ["\n", ".", ",", ";", "(", ")"] },
        "semanticTokensProvider": {
            "legend": { "tokenTypes": TOKEN_TYPES, "tokenModifiers": TOKEN_MODIFIERS },
            "full": true,
            "range": true,
        },
        "executeCommandProvider": { "commands": COMMANDS, "workDoneProgress": true },
        "workspace": {
            "workspaceFolders": { "supported": true, "changeNotifications": true },
            "fileOperations": { "willRename": { "filters": movable } },
        },
    }))
}
