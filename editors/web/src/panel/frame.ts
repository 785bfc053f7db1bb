// The extension's side panel, in a frame of the page.

import { Follower } from "../../../vscode/src/follower";
import type { FromPanel } from "../../../vscode/src/protocol";
import type { Connection } from "../connection";

export function attachPanel(frame: HTMLIFrameElement, connection: Connection, copy: (text: string) => void): Follower {
  const follower = new Follower({
    request: (method, params, signal) => connection.request(method, params, signal),
    execute: (command, target) => {
      connection.execute(command, [target]);
    },
    copy,
    post: (message) => frame.contentWindow?.postMessage(message, location.origin),
    isVisible: () => true,
  });
  addEventListener("message", ({ source, data }: MessageEvent<FromPanel>) => {
    if (source === frame.contentWindow) {
      follower.receive(data);
    }
  });
  connection.on("fo/status", () => {
    follower.lookSoon();
  });
  return follower;
}
