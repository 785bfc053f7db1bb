// The extension's side of the side panel: it follows the cursor and fetches what the page shows.

import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import type { Choice, FromPanel, PanelResult, QueryPosition, ToPanel, View } from "./protocol";
import { cursorOf, isFo, type Server } from "./server";

/** How long the cursor and the text must rest before the server is asked, in milliseconds. */
const PAUSE = 80;

function page(webview: vscode.Webview, folder: vscode.Uri): string {
  const nonce = randomUUID();
  const address = (file: string): string => webview.asWebviewUri(vscode.Uri.joinPath(folder, file)).toString();
  const policy = `default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="stylesheet" href="${address("style.css")}">
<title>fo</title>
</head>
<body><script nonce="${nonce}" src="${address("panel.js")}"></script></body>
</html>`;
}

export class SidePanel implements vscode.Disposable {
  choice: Choice = { view: "answer", method: "tableau" };
  private panel: vscode.WebviewPanel | undefined;
  private target: QueryPosition | undefined;
  /** What the page shows, while that is current. */
  private shown: PanelResult | undefined;
  private statuses = 0;
  private request: vscode.CancellationTokenSource | undefined;
  private timer: NodeJS.Timeout | undefined;
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly folder: vscode.Uri,
    private readonly server: Server,
  ) {
    this.listeners = vscode.Disposable.from(
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        this.follow(editor);
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        this.follow(textEditor);
      }),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0 && document.languageId === "fo") {
          this.refresh();
        }
      }),
      server.onHealth(() => {
        this.refresh();
      }),
      server.onStatus(({ pending }) => {
        // An edit refreshes by itself. This catches answers that arrive, and imports that change.
        this.statuses++;
        if (this.shown !== undefined && (this.shown.state !== "solved" || pending === 0)) {
          this.refresh();
        }
      }),
    );
  }

  /** Opens the panel, on the query at `target` if one is given. Asking twice moves the focus into it. */
  show(target?: QueryPosition, view?: View): void {
    this.follow(vscode.window.activeTextEditor);
    this.target = target ?? this.target;
    this.choice = { ...this.choice, view: view ?? this.choice.view };
    this.panel?.reveal(undefined, target !== undefined || !this.panel.visible);
    this.panel ??= this.create();
    this.refresh();
  }

  dispose(): void {
    this.panel?.dispose();
    this.listeners.dispose();
  }

  private create(): vscode.WebviewPanel {
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const options = { enableScripts: true, enableFindWidget: true, localResourceRoots: [this.folder] };
    const panel = vscode.window.createWebviewPanel("fo.panel", "fo", place, options);
    panel.webview.html = page(panel.webview, this.folder);
    panel.webview.onDidReceiveMessage((message: FromPanel) => {
      this.receive(message);
    });
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.refresh();
    });
    return panel;
  }

  private receive(message: FromPanel): void {
    switch (message.type) {
      case "copy":
        void vscode.env.clipboard.writeText(message.text);
        return;
      case "solve":
        void vscode.commands.executeCommand("fo.solve", this.target);
        return;
      case "choose":
        this.choice = message.choice;
        break;
      case "ready":
    }
    this.refresh();
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (!isFo(editor)) {
      return;
    }
    const cursor = cursorOf(editor);
    const range = this.shown?.range;
    const stays =
      range !== undefined &&
      cursor.textDocument.uri === this.target?.textDocument.uri &&
      new vscode.Range(range.start.line, range.start.character, range.end.line, range.end.character).contains(
        editor.selection.active,
      );
    this.target = cursor;
    if (!stays) {
      this.refresh();
    }
  }

  private post(message: ToPanel): void {
    void this.panel?.webview.postMessage(message);
  }

  private refresh(): void {
    this.shown = undefined;
    this.request?.cancel();
    clearTimeout(this.timer);
    if (this.panel?.visible === true) {
      this.post({ type: "busy", choice: this.choice });
      this.timer = setTimeout(() => void this.fetch(), PAUSE);
    }
  }

  private async fetch(): Promise<void> {
    const request = new vscode.CancellationTokenSource();
    this.request = request;
    const statuses = this.statuses;
    let message: ToPanel = { type: "notice", text: "Put the cursor in a solve or an assert." };
    try {
      const params = { ...this.target, ...this.choice };
      const result = this.target && (await this.server.request<PanelResult | null>("fo/panel", params, request.token));
      message = result ? { type: "result", result } : message;
    } catch (error) {
      message = { type: "notice", text: error instanceof Error ? error.message : String(error) };
    }
    if (!request.token.isCancellationRequested) {
      this.shown = message.type === "result" ? message.result : undefined;
      this.post(message);
      if (this.shown?.state === "pending" && statuses !== this.statuses) {
        this.refresh();
      }
    }
  }
}
