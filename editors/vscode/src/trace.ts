// Makes `fo.trace.server` work alone. The language client traces only to a channel whose level is Trace.

import * as vscode from "vscode";

function level(): vscode.LogLevel {
  const isOff = vscode.workspace.getConfiguration("fo").get<string>("trace.server", "off") === "off";
  return isOff ? vscode.LogLevel.Info : vscode.LogLevel.Trace;
}

/** A view of `log` whose level follows the setting, and whose traces show at the log's usual level. */
export function traceChannel(log: vscode.LogOutputChannel): vscode.LogOutputChannel {
  const overrides: Pick<vscode.LogOutputChannel, "logLevel" | "onDidChangeLogLevel" | "trace"> = {
    logLevel: level(),
    onDidChangeLogLevel: (listener: (level: vscode.LogLevel) => unknown) =>
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration("fo.trace.server")) {
          listener(level());
        }
      }),
    trace: (message: string) => {
      log.info(message);
    },
  };
  return { ...log, ...overrides };
}
