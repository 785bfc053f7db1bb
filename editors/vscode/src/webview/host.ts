// All that the page knows of what it runs in. The playground stands in for this API, and defines the theme's
// `--vscode-*` colours that the style sheets use.

import type { FromPanel, ToPanel } from "../protocol";

const vscode = acquireVsCodeApi();

export function send(message: FromPanel): void {
  vscode.postMessage(message);
}

export function listen(receive: (message: ToPanel) => void): void {
  window.addEventListener("message", (event: MessageEvent<ToPanel>) => {
    receive(event.data);
  });
}
