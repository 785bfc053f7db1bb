// The extension where there is Node.js. It prefers a native server, which is faster.

import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { activateWith } from "./extension";
import { locate, type Surroundings } from "./locate";
import { wasmTransports } from "./transports";
import { nodeThreads } from "./wasm/node-threads";

export { deactivate } from "./extension";

function surroundings(extensionPath: string): Surroundings {
  const configuration = vscode.workspace.getConfiguration("fo");
  return {
    extensionPath,
    userSetting: configuration.inspect<string>("server.path")?.globalValue,
    effectiveSetting: configuration.get<string>("server.path"),
    workspacePath: vscode.workspace.workspaceFolders?.[0]?.uri.fsPath,
    trusted: vscode.workspace.isTrusted,
  };
}

export function activate(context: vscode.ExtensionContext): Promise<void> {
  return activateWith(context, async (options, log) => {
    const command = await locate(surroundings(context.extensionPath), (line) => {
      log.info(line);
    });
    const server =
      command === undefined
        ? await wasmTransports(context.extensionUri, nodeThreads(context.asAbsolutePath("out/node-worker.js")), log)
        : { command, args: ["lsp"], options: { cwd: context.extensionPath } };
    return server && new LanguageClient("fo", "fo", server, options);
  });
}
