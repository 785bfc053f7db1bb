// Keeps the server's order in the lightbulb's menu.

import * as vscode from "vscode";
import type { CodeActionMiddleware } from "vscode-languageclient";

/** VS Code lists quick fixes and extractions first, whatever their order. These belong under "More Actions". */
function isUnlikely({ kind, diagnostics }: vscode.CodeAction): boolean {
  const isGuess = kind?.intersects(vscode.CodeActionKind.QuickFix) === true && (diagnostics ?? []).length === 0;
  return isGuess || kind?.value === vscode.CodeActionKind.RefactorExtract.value;
}

export const provideCodeActions: CodeActionMiddleware["provideCodeActions"] = async (
  document,
  range,
  context,
  token,
  next,
) => {
  const actions = await next(document, range, context, token);
  for (const action of actions ?? []) {
    if (context.only === undefined && action instanceof vscode.CodeAction && isUnlikely(action)) {
      action.kind = vscode.CodeActionKind.Refactor;
    }
  }
  return actions;
};
