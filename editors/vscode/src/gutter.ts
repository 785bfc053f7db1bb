// A mark in the gutter beside each assertion: it holds, it fails, or it is open.

import * as vscode from "vscode";
import type { Standing, Status } from "./protocol";
import type { Server } from "./server";

const STANDINGS: Standing[] = ["holds", "fails", "open"];

export function showGutterMarks(server: Server, media: vscode.Uri): vscode.Disposable {
  const marks = STANDINGS.map((standing) => {
    const gutterIconPath = vscode.Uri.joinPath(media, `${standing}.svg`);
    const rangeBehavior = vscode.DecorationRangeBehavior.ClosedClosed;
    return { standing, type: vscode.window.createTextEditorDecorationType({ gutterIconPath, rangeBehavior }) };
  });
  const draw = (editor: vscode.TextEditor, status: Status | undefined): void => {
    for (const { standing, type } of marks) {
      const lines = status?.assertions[standing] ?? [];
      editor.setDecorations(
        type,
        lines.map((line) => new vscode.Range(line, 0, line, 0)),
      );
    }
  };
  const update = (): void => {
    for (const editor of vscode.window.visibleTextEditors) {
      const status = server.statusOf(editor.document);
      // Until the status of this text comes, the editor moves the last marks along with their lines.
      if (status === undefined || status.version === editor.document.version) {
        draw(editor, status);
      }
    }
  };
  return vscode.Disposable.from(
    ...marks.map(({ type }) => type),
    vscode.window.onDidChangeVisibleTextEditors(update),
    vscode.workspace.onDidOpenTextDocument(update),
    server.onHealth(update),
    server.onStatus(update),
  );
}
