// The extension's side of the side panel: it follows the cursor and fetches what the page shows.

import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import type { Choice, FromPanel, PanelResult, Subject, Target, ToPanel, View } from "./protocol";
import { FIRST_CHOICE } from "./protocol";
import { cursorOf, isFo, type Server } from "./server";
import type { Browsing } from "./views/answer";

/** How long the cursor and the text must rest before the server is asked, in milliseconds. */
const PAUSE = 80;
/** How long the server may work before the panel says so, in milliseconds. */
const PATIENCE = 700;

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

function targetOf(editor: vscode.TextEditor): Target {
  const { start, end } = editor.selection;
  const selection = {
    start: { line: start.line, character: start.character },
    end: { line: end.line, character: end.character },
  };
  return { ...cursorOf(editor), selection };
}

export class SidePanel implements vscode.Disposable {
  choice: Choice = FIRST_CHOICE;
  private browsing: Browsing = {};
  private panel: vscode.WebviewPanel | undefined;
  private target: Target | undefined;
  /** What was last found at the target, and in which document. */
  private subject: (Subject & { uri: string }) | undefined;
  /** Whether the page shows the subject as the reader has chosen, or is about to. */
  private isCurrent = false;
  /** The question of what the subject is, and the slower one for its content. */
  private looking: vscode.CancellationTokenSource | undefined;
  private fetching: vscode.CancellationTokenSource | undefined;
  private lookTimer: NodeJS.Timeout | undefined;
  private runningTimer: NodeJS.Timeout | undefined;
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
        if (contentChanges.length > 0 && document.uri.toString() === this.target?.textDocument.uri) {
          this.reload();
        } else if (document.languageId === "fo") {
          // An edit to an import can change an answer and leave the status as it was.
          this.lookSoon();
        }
      }),
      vscode.workspace.onDidChangeConfiguration(() => {
        this.reload();
      }),
      server.onHealth(() => {
        this.reload();
      }),
      server.onStatus(() => {
        this.lookSoon();
      }),
    );
  }

  /** Opens the panel, on the query at `target` if one is given. Asking twice moves the focus into it. */
  show(target?: Target, view?: View): void {
    const editor = vscode.window.activeTextEditor ?? vscode.window.visibleTextEditors.find(isFo);
    this.follow(editor);
    this.target = target ?? this.target;
    this.choice = { ...this.choice, view: view ?? this.choice.view };
    const wouldCoverFile = editor !== undefined && this.panel?.viewColumn === editor.viewColumn;
    this.panel?.reveal(
      wouldCoverFile ? vscode.ViewColumn.Beside : undefined,
      target !== undefined || !this.panel.visible,
    );
    this.panel ??= this.create();
    this.reload();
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
      this.receive(message);
    });
    panel.onDidChangeViewState(() => {
      this.lookSoon();
    });
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.reload();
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
      case "cancel":
        this.cancel();
        return;
      case "choose":
        this.choice = message.choice;
        break;
      case "browse":
        this.browsing = { ...this.browsing, ...message.browsing };
        break;
      case "ready":
    }
    this.reload();
  }

  private cancel(): void {
    if (this.subject?.pending === true) {
      void vscode.commands.executeCommand("fo.cancel", this.target);
    } else {
      this.browsing = { ...this.browsing, cases: false };
      this.stopFetching();
      this.post({ type: "notice", text: "Cancelled." });
    }
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (isFo(editor)) {
      this.target = targetOf(editor);
      this.lookSoon();
    }
  }

  private post(message: ToPanel): void {
    void this.panel?.webview.postMessage(message);
  }

  private stopFetching(): void {
    this.fetching?.cancel();
    clearTimeout(this.runningTimer);
  }

  /** Fetches the content again, even if the subject is the same. */
  private reload(): void {
    this.isCurrent = false;
    this.stopFetching();
    this.post({ type: "busy", choice: this.choice });
    this.lookSoon();
  }

  private lookSoon(delay: number = PAUSE): void {
    this.looking?.cancel();
    clearTimeout(this.lookTimer);
    if (this.panel?.visible === true) {
      this.lookTimer = setTimeout(() => void this.look(), delay);
    }
  }

  /** Finds the subject at the target, and fetches its content unless the page has it. */
  private async look(): Promise<void> {
    this.looking = new vscode.CancellationTokenSource();
    const found = await this.ask<Subject>("fo/subject", this.looking.token);
    if (found === undefined || this.target === undefined) {
      return;
    }
    const [last, subject] = [this.subject, { ...found, uri: this.target.textDocument.uri }];
    this.subject = subject;
    if (subject.pending) {
      // A solve that begins and ends between two statuses shows in neither.
      this.lookSoon(PATIENCE);
    }
    if (subject.key !== last?.key) {
      const staysPut = subject.uri === last?.uri && subject.range.start.line === last.range.start.line;
      this.browsing = staysPut ? { plot: { ...this.browsing.plot, window: undefined } } : {};
    } else if (this.isCurrent) {
      return;
    }
    await this.fetch(subject);
  }

  private async fetch(subject: Subject): Promise<void> {
    this.isCurrent = true;
    this.stopFetching();
    this.post({ type: "busy", choice: this.choice });
    this.runningTimer = setTimeout(() => {
      this.post({ type: "running" });
    }, PATIENCE);
    if (subject.pending) {
      return;
    }
    this.fetching = new vscode.CancellationTokenSource();
    const result = await this.ask<PanelResult>("fo/panel", this.fetching.token);
    if (result !== undefined) {
      clearTimeout(this.runningTimer);
      this.post({ type: "result", result });
    }
  }

  /** Asks about the target. Where that brings nothing, the page is told why. */
  private async ask<Result>(method: string, token: vscode.CancellationToken): Promise<Result | undefined> {
    let notice = "Put the cursor in a query or a definition.";
    try {
      const cases = this.browsing.cases === true ? "insist" : "skip";
      const params = { ...this.target, ...this.choice, browsing: this.browsing, cases };
      const result = this.target && (await this.server.request<Result | null>(method, params, token));
      if (result && !token.isCancellationRequested) {
        return result;
      }
    } catch (error) {
      notice = error instanceof Error ? error.message : String(error);
    }
    if (!token.isCancellationRequested) {
      this.isCurrent = false;
      this.stopFetching();
      this.post({ type: "notice", text: notice });
    }
    return undefined;
  }
}
