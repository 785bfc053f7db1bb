// The ways in and out of the browser: a file, the clipboard and a link.

import { element } from "./dom";
import { fragmentFor, LARGEST_TEXT } from "./link";
import { notify } from "./notice";

/** As `fo` reads a file: UTF-8, or UTF-16 with its mark. */
export async function readText(file: File): Promise<string> {
  if (file.size > LARGEST_TEXT) {
    throw new Error(`${file.name} is too large: the playground opens up to ${LARGEST_TEXT >> 20} MiB.`);
  }
  const bytes = new Uint8Array(await file.arrayBuffer());
  const marks: Partial<Record<string, string>> = { "255,254": "utf-16le", "254,255": "utf-16be" };
  try {
    return new TextDecoder(marks[bytes.subarray(0, 2).join()], { fatal: true }).decode(bytes);
  } catch {
    throw new Error(`${file.name} is not text in UTF-8 or UTF-16.`);
  }
}

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, 60_000);
}

/** Returns whether the browser allowed it. */
export async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

export async function share(text: string): Promise<void> {
  const link = new URL(await fragmentFor(text), location.href).href;
  const field = element("input", { value: link, readOnly: true, ariaLabel: "Link" });
  notify((await copy(link)) ? "The link is copied. It carries the text as it is now." : "Copy this link.", field);
  field.focus();
  field.select();
}
