// The extension in a browser, as on vscode.dev.

import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/browser";
import { activateWith } from "./extension";
import { wasmTransports } from "./transports";
import { browserThreads } from "./wasm/browser-threads";

export { deactivate } from "./extension";

/** VS Code starts no worker from the files of some extensions, such as a remote one, so the script is copied. */
async function workerAddress(extension: vscode.Uri): Promise<string> {
  const script = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(extension, "out", "browser-worker.js"));
  return URL.createObjectURL(new Blob([new Uint8Array(script)], { type: "text/javascript" }));
}

export function activate(context: vscode.ExtensionContext): Promise<void> {
  let worker: Promise<string> | undefined;
  return activateWith(context, async (options, log) => {
    const script = await (worker ??= workerAddress(context.extensionUri));
    const server = await wasmTransports(context.extensionUri, browserThreads(script), log);
    return server && new LanguageClient("fo", "fo", server, options);
  });
}
