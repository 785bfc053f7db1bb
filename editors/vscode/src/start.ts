// The ways in: a new file from a template, and the examples.

import * as vscode from "vscode";

async function read(file: vscode.Uri): Promise<string> {
  return new TextDecoder().decode(await vscode.workspace.fs.readFile(file));
}

/** Opens a copy, so that the user can edit it and save it where they like. */
async function openCopy(file: vscode.Uri): Promise<vscode.TextEditor> {
  const document = await vscode.workspace.openTextDocument({ language: "fo", content: await read(file) });
  // A walkthrough's tab has no kind of input, and its label varies. It must stay in sight.
  const tab = vscode.window.tabGroups.activeTabGroup.activeTab;
  const walkthrough = tab !== undefined && tab.input === undefined;
  return vscode.window.showTextDocument(document, walkthrough ? vscode.ViewColumn.Beside : undefined);
}

/** Opens the file of a step of the walkthrough, with the cursor in its first query. */
export async function openLesson(extension: vscode.Uri, name: string): Promise<void> {
  const editor = await openCopy(vscode.Uri.joinPath(extension, "media", "walkthrough", name));
  const query = editor.document.positionAt(editor.document.getText().search(/^(solve|assert) /m));
  editor.selection = new vscode.Selection(query, query);
}

export async function newFile(extension: vscode.Uri): Promise<void> {
  await openCopy(vscode.Uri.joinPath(extension, "media", "template.fo"));
}

/** Opens the example with this name, or else lets the user pick one. */
export async function openExample(extension: vscode.Uri, name: unknown): Promise<void> {
  const folder = vscode.Uri.joinPath(extension, "out", "examples");
  const examples = await Promise.all(
    (await vscode.workspace.fs.readDirectory(folder)).map(async ([entry]) => {
      const file = vscode.Uri.joinPath(folder, entry);
      const firstSentence = /^\/\/+ (.*?)(?:\. |\.?$)/m.exec(await read(file))?.[1];
      return { label: entry.replace(/\.fo$/, ""), description: firstSentence, file };
    }),
  );
  const chosen =
    examples.find(({ label }) => label === name) ??
    (await vscode.window.showQuickPick(examples, { placeHolder: "Choose an example", matchOnDescription: true }));
  if (chosen !== undefined) {
    await openCopy(chosen.file);
  }
}
