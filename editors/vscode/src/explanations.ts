// Opens a query's explanation as a Markdown preview, which leaves no file to save.

import * as vscode from "vscode";
import type { Choice } from "./protocol";
import { cursorOf, type Server } from "./server";

const SCHEME = "fo-explanation";

export class Explanations implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly uri = vscode.Uri.from({ scheme: SCHEME, path: "/Explanation.md" });
  private markdown = "";
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  private readonly registration = vscode.workspace.registerTextDocumentContentProvider(SCHEME, this);

  constructor(private readonly server: Server) {}

  provideTextDocumentContent(): string {
    return this.markdown;
  }

  async open(editor: vscode.TextEditor, { method, rules }: Choice): Promise<void> {
    const params = { ...cursorOf(editor), method, rules };
    const result = await this.server.request<{ markdown: string } | null>("fo/explanation", params);
    if (result === null) {
      void vscode.window.showInformationMessage("Put the cursor in a solve or an assert that has no error.");
      return;
    }
    this.markdown = result.markdown;
    this.changed.fire(this.uri);
    await vscode.commands.executeCommand("markdown.showPreviewToSide", this.uri);
  }

  dispose(): void {
    vscode.Disposable.from(this.registration, this.changed).dispose();
  }
}
