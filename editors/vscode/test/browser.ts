// Chromium, and waiting for what it shows. The playground's tests use this too.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { type Browser, chromium } from "playwright-core";

/** How long any one wait may take, in milliseconds. No test depends on speed. */
export const PATIENCE = 90_000;

export function required(variable: string): string {
  const value = process.env[variable];
  if (value === undefined) {
    throw new Error(`${variable} is not set: run this through cargo xtask`);
  }
  return value;
}

/** Waits until `observe` gives `expected`. */
export async function eventually<Value>(observe: () => Value | Promise<Value>, expected: Value): Promise<void> {
  const deadline = Date.now() + PATIENCE;
  let seen = await observe();
  while (!isDeepStrictEqual(seen, expected) && Date.now() < deadline) {
    await sleep(100);
    seen = await observe();
  }
  assert.deepEqual(seen, expected);
}

/** The `chromium` on the PATH, which can reach this machine alone. */
export function launchChromium(flags: string[] = []): Promise<Browser> {
  return chromium.launch({
    executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", ...flags],
  });
}
