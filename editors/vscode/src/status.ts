// The item in the status bar: whether the server runs, and how the active file's queries stand.

import * as vscode from "vscode";
import type { Status } from "./protocol";
import { type Health, isFo, type Server } from "./server";

function describe(health: Health, status: Status | undefined): string {
  if (health !== "running") {
    return health === "starting" ? "$(sync~spin) fo: starting" : "$(error) fo: stopped";
  }
  if (status === undefined) {
    return "fo";
  }
  if (status.pending > 0) {
    return `$(sync~spin) fo: solving ${status.pending} of ${status.queries}`;
  }
  if (status.failed > 0) {
    return `$(error) fo: ${status.failed} failed`;
  }
  return `fo: ${status.queries} ${status.queries === 1 ? "query" : "queries"}`;
}

export function showStatus(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("fo.status", vscode.StatusBarAlignment.Left);
  item.name = "fo";
  const tooltip = new vscode.MarkdownString(
    "[Show side panel](command:fo.showPanel) · [Restart server](command:fo.restart) · [Show log](command:fo.showLog)",
  );
  tooltip.isTrusted = { enabledCommands: ["fo.showPanel", "fo.restart", "fo.showLog"] };
  item.tooltip = tooltip;
  const statuses = new Map<string, Status>();
  const update = (): void => {
    const editor = vscode.window.activeTextEditor;
    if (!isFo(editor)) {
      item.hide();
      return;
    }
    const stopped = server.health === "stopped";
    item.text = describe(server.health, statuses.get(editor.document.uri.toString()));
    item.command = stopped ? "fo.restart" : "fo.showPanel";
    item.backgroundColor = stopped ? new vscode.ThemeColor("statusBarItem.errorBackground") : undefined;
    item.show();
  };
  update();
  return vscode.Disposable.from(
    item,
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.workspace.onDidOpenTextDocument(update),
    vscode.workspace.onDidCloseTextDocument((document) => statuses.delete(document.uri.toString())),
    server.onHealth(() => {
      statuses.clear();
      update();
    }),
    server.onStatus((status) => {
      statuses.set(vscode.Uri.parse(status.uri).toString(), status);
      update();
    }),
  );
}
