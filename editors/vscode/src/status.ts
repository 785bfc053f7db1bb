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
  const troubles = [`${status.failed} failed`, `${status.unsolved} not solved`].filter((text) => !text.startsWith("0"));
  if (troubles.length > 0) {
    return `${status.failed > 0 ? "$(error)" : "$(warning)"} fo: ${troubles.join(", ")}`;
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
  const update = (): void => {
    const editor = vscode.window.activeTextEditor;
    if (!isFo(editor)) {
      item.hide();
      return;
    }
    const stopped = server.health === "stopped";
    item.text = describe(server.health, server.statusOf(editor.document));
    item.command = stopped ? "fo.restart" : "fo.showPanel";
    item.backgroundColor = stopped ? new vscode.ThemeColor("statusBarItem.errorBackground") : undefined;
    item.show();
  };
  update();
  return vscode.Disposable.from(
    item,
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.workspace.onDidOpenTextDocument(update),
    server.onHealth(update),
    server.onStatus(update),
  );
}
