// The extension's side of the side panel: its webview, and the events that it follows.

import * as vscode from "vscode";
import { Follower } from "./follower";
import type { Choice, FromPanel, Target, View } from "./protocol";
import { cursorOf, isFo, type Server } from "./server";

function page(webview: vscode.Webview, folder: vscode.Uri): string {
  const nonce = crypto.randomUUID();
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

function targetOf(editor: vscode.TextEditor): Target {
  const { start, end } = editor.selection;
  const selection = {
    start: { line: start.line, character: start.character },
    end: { line: end.line, character: end.character },
  };
  return { ...cursorOf(editor), selection };
}

export class SidePanel implements vscode.Disposable {
  private readonly follower: Follower;
  private panel: vscode.WebviewPanel | undefined;
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly folder: vscode.Uri,
    server: Server,
  ) {
    this.follower = new Follower({
      request: (method, params, signal) => server.request(method, params, signal),
      execute: (command, target) => void vscode.commands.executeCommand(command, target),
      copy: (text) => void vscode.env.clipboard.writeText(text),
      post: (message) => void this.panel?.webview.postMessage(message),
      isVisible: () => this.panel?.visible === true,
    });
    this.listeners = vscode.Disposable.from(
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        this.follow(editor);
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        this.follow(textEditor);
      }),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0 && document.uri.toString() === this.follower.target?.textDocument.uri) {
          this.follower.reload();
        } else if (document.languageId === "fo") {
          // An edit to an import can change an answer and leave the status as it was.
          this.follower.lookSoon();
        }
      }),
      vscode.workspace.onDidChangeConfiguration(() => {
        this.follower.reload();
      }),
      server.onHealth(() => {
        this.follower.reload();
      }),
      server.onStatus(() => {
        this.follower.lookSoon();
      }),
    );
  }

  get choice(): Choice {
    return this.follower.choice;
  }

  /** Opens the panel, on the query at `target` if one is given. Asking twice moves the focus into it. */
  show(target?: Target, view?: View): void {
    const editor = vscode.window.activeTextEditor ?? vscode.window.visibleTextEditors.find(isFo);
    this.follow(editor);
    const wouldCoverFile = editor !== undefined && this.panel?.viewColumn === editor.viewColumn;
    this.panel?.reveal(
      wouldCoverFile ? vscode.ViewColumn.Beside : undefined,
      target !== undefined || !this.panel.visible,
    );
    this.panel ??= this.create();
    this.follower.turnTo(target, view);
  }

  dispose(): void {
    this.panel?.dispose();
    this.listeners.dispose();
  }

  private create(): vscode.WebviewPanel {
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const options = {
      enableScripts: true,
      enableFindWidget: true,
      retainContextWhenHidden: true,
      localResourceRoots: [this.folder],
    };
    const panel = vscode.window.createWebviewPanel("fo.panel", "fo", place, options);
    panel.webview.html = page(panel.webview, this.folder);
    panel.webview.onDidReceiveMessage((message: FromPanel) => {
      this.follower.receive(message);
    });
    panel.onDidChangeViewState(() => {
      this.follower.lookSoon();
    });
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.follower.reload();
    });
    return panel;
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (isFo(editor)) {
      this.follower.follow(targetOf(editor));
    }
  }
}
