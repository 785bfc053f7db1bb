// Wires the server, the marks, the side panel and the commands together.

import * as vscode from "vscode";
import { convertAbbreviations } from "./abbreviations";
import { provideCodeActions } from "./actions";
import { Explanations } from "./explanations";
import { showGutterMarks } from "./gutter";
import { SidePanel } from "./panel";
import { PANEL_COMMANDS, type QueryPosition } from "./protocol";
import { cursorOf, isFo, type Launch, Server } from "./server";
import { newFile, openExample, openLesson } from "./start";
import { showStatus } from "./status";

let running: Server | undefined;

export async function activateWith(context: vscode.ExtensionContext, launch: Launch): Promise<void> {
  const server: Server = new Server(launch, {
    provideCodeActions,
    executeCommand: (command, args: unknown[], next): unknown => {
      const editor = vscode.window.activeTextEditor;
      const view = PANEL_COMMANDS[command];
      if (view !== undefined) {
        panel.show(args[0] as QueryPosition | undefined, view);
        return undefined;
      }
      if (args.length > 0 || !isFo(editor)) {
        return next(command, args);
      }
      // From the command palette there is no argument.
      const cursor = cursorOf(editor);
      return next(command, [command === "fo.solve" ? cursor : { textDocument: cursor.textDocument }]);
    },
  });
  const panel = new SidePanel(vscode.Uri.joinPath(context.extensionUri, "out"), server);
  const explanations = new Explanations(server);
  running = server;
  context.subscriptions.push(
    server,
    panel,
    explanations,
    showStatus(server),
    showGutterMarks(server, vscode.Uri.joinPath(context.extensionUri, "media")),
    convertAbbreviations(server),
    vscode.commands.registerCommand("fo.newFile", () => newFile(context.extensionUri)),
    vscode.commands.registerCommand("fo.openExample", (name: unknown) => openExample(context.extensionUri, name)),
    vscode.commands.registerCommand("fo.walkthrough.claim", () => openLesson(context.extensionUri, "claim.fo")),
    vscode.commands.registerCommand("fo.walkthrough.panel", async () => {
      await openLesson(context.extensionUri, "panel.fo");
      panel.show(undefined, "answer");
    }),
    vscode.commands.registerCommand("fo.restart", () => server.restart()),
    vscode.commands.registerCommand("fo.showLog", () => {
      server.log.show();
    }),
    vscode.commands.registerCommand("fo.showPanel", () => {
      panel.show();
    }),
    vscode.commands.registerCommand("fo.openExplanation", async () => {
      const editor = vscode.window.activeTextEditor;
      if (isFo(editor)) {
        await explanations.open(editor, panel.choice);
      }
    }),
    vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => {
      server.reportVisible(textEditor);
    }),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("fo.server.path")) {
        await server.restart();
      } else if (change.affectsConfiguration("fo")) {
        server.reportSettings();
      }
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
