// Turns `\forall ` into `∀ ` as it is typed. The server says which edits to make.

import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { TextEdit } from "vscode-languageserver-protocol";
import type { Connection } from "../connection";
import { changesOf, positionOf, textDocument } from "./positions";

async function convert(connection: Connection, view: EditorView): Promise<void> {
  const { doc, selection } = view.state;
  const position = positionOf(doc, selection.main.head);
  const params = { textDocument, position, ch: " ", options: { tabSize: 4, insertSpaces: true } };
  const edits = await connection.request<TextEdit[] | null>("textDocument/onTypeFormatting", params).catch(() => null);
  // A key that came first has asked again.
  if (edits !== null && doc === view.state.doc) {
    view.dispatch({ changes: changesOf(doc, edits) });
  }
}

export function abbreviations(connection: Connection): Extension {
  return EditorView.updateListener.of(({ transactions, startState, view }) => {
    const isTyped = transactions.some((it) => it.isUserEvent("input") && !it.isUserEvent("input.paste"));
    if (isTyped && startState.doc.lineAt(startState.selection.main.head).text.includes("\\")) {
      void convert(connection, view);
    }
  });
}
