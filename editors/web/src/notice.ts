// The line under the header that tells the user something.

import { byId, element } from "./dom";

const line = byId("notice", HTMLDivElement);

export function clearNotice(): void {
  line.replaceChildren();
}

export function notify(text: string, ...controls: HTMLElement[]): void {
  line.replaceChildren(element("span", {}, text), ...controls, element("button", { onclick: clearNotice }, "Close"));
}

/** An error's message, whether it was thrown here or sent by the server. */
export function messageOf(error: unknown): string {
  return typeof error === "object" && error !== null && "message" in error ? String(error.message) : String(error);
}

export function report(error: unknown): void {
  notify(messageOf(error));
}
