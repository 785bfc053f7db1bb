// Turns `\forall ` into `∀ ` as it is typed. The server says which edits to make.
//
// VS Code's own formatting on type drops its edits when another key comes first. Here a line is
// asked about again after each change, until its edits have been made.

import * as vscode from "vscode";
import type { Range } from "./protocol";
import { isFo, type Server } from "./server";

/** What one key inserts, with the bracket or the indentation that the editor adds. */
const KEY = /^(?:[ -~]|\(\)|\[\]|\r?\n\s*)$/;

/** Where the cursor is, given how many characters are to its right. With -1 it has left for the next line. */
function cursorOn(document: vscode.TextDocument, line: number, toTheRight: number): vscode.Position {
  const length = document.lineAt(Math.min(line, document.lineCount - 1)).text.length;
  return toTheRight < 0
    ? new vscode.Position(line + 1, 0)
    : new vscode.Position(line, Math.max(0, length - toTheRight));
}

class Converter {
  /** The lines that may have an abbreviation, with the cursor counted from the right, which no conversion changes. */
  private readonly typed = new Map<number, number>();
  private document: vscode.TextDocument | undefined;
  private isConverting = false;

  constructor(private readonly server: Server) {}

  notice({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    const editor = vscode.window.activeTextEditor;
    if (!isFo(editor) || editor.document !== document) {
      return;
    }
    // What was undone must stay undone.
    if (document !== this.document || reason !== undefined) {
      this.typed.clear();
      this.document = document;
    }
    for (const { range, text } of contentChanges.filter(({ text }) => reason === undefined && KEY.test(text))) {
      const line = document.lineAt(document.validatePosition(range.start));
      if (line.text.includes("\\")) {
        const toTheRight = Math.max(0, line.text.length - range.start.character - 1);
        this.typed.set(line.lineNumber, text.includes("\n") ? -1 : toTheRight);
      }
    }
    if (this.typed.size > 0 && !this.isConverting) {
      this.isConverting = true;
      // The language client listens too, and must pass the change on first.
      setTimeout(() => void this.convertAll(editor));
    }
  }

  private async convertAll(editor: vscode.TextEditor): Promise<void> {
    try {
      for (const [line, toTheRight] of this.typed) {
        if (this.document !== editor.document) {
          break;
        }
        const version = editor.document.version;
        await this.convert(editor, cursorOn(editor.document, line, toTheRight));
        // If the text has changed, by a key or by this conversion, the line goes to the back of the queue.
        const latest = this.typed.get(line);
        this.typed.delete(line);
        if (latest !== undefined && editor.document.version !== version) {
          this.typed.set(line, latest);
        }
      }
    } catch (error) {
      this.typed.clear();
      this.server.log.debug(`No abbreviation was converted: ${String(error)}`);
    } finally {
      this.isConverting = false;
    }
  }

  private async convert(editor: vscode.TextEditor, { line, character }: vscode.Position): Promise<void> {
    const { uri, version } = editor.document;
    const edits = await this.server.request<{ range: Range; newText: string }[] | null>(
      "textDocument/onTypeFormatting",
      {
        textDocument: { uri: uri.toString() },
        position: { line, character },
        ch: " ",
        options: { tabSize: 4, insertSpaces: true },
      },
    );
    if (edits === null || edits.length === 0 || editor.document.version !== version) {
      return;
    }
    await editor.edit((builder) => {
      for (const { range, newText } of edits) {
        builder.replace(
          new vscode.Range(range.start.line, range.start.character, range.end.line, range.end.character),
          newText,
        );
      }
    });
  }
}

export function convertAbbreviations(server: Server): vscode.Disposable {
  const converter = new Converter(server);
  return vscode.workspace.onDidChangeTextDocument((event) => {
    converter.notice(event);
  });
}
