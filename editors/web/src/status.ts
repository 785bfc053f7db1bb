// The line under the editor: how the queries stand, and how many problems there are.

import type { Status } from "../../vscode/src/protocol";
import type { Connection } from "./connection";
import { byId } from "./dom";

function describe({ queries, pending, failed, unsolved }: Status): string {
  if (pending > 0) {
    return `Solving ${pending} of ${queries}…`;
  }
  const troubles = [`${failed} failed`, `${unsolved} not solved`].filter((text) => !text.startsWith("0"));
  return [`${queries} ${queries === 1 ? "query" : "queries"}`, ...troubles].join(", ");
}

export function showStatus(connection: Connection): void {
  const [words, cancel] = [byId("status", HTMLSpanElement), byId("cancel", HTMLButtonElement)];
  connection.on<Status>("fo/status", (status) => {
    [words.textContent, cancel.hidden] = [describe(status), status.pending === 0];
  });
  connection.on("stopped", () => {
    [words.textContent, cancel.hidden] = ["Stopped", true];
  });
}

export function showProblemCount(count: number): void {
  const button = byId("problems", HTMLButtonElement);
  [button.textContent, button.hidden] = [`${count} ${count === 1 ? "problem" : "problems"}`, count === 0];
}
