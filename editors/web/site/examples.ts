// The texts that the playground opens.

import { readdirSync, readFileSync } from "node:fs";
import * as path from "node:path";

/** Drops the comments that state answers. The playground shows the answers themselves, and these would go stale. */
export function withoutAnswers(text: string): string {
  return text.replace(/^[ \t]*\/\/ => .*\n|[ \t]*\/\/ => .*$/gm, "");
}

/** By name, with the tour first. */
export function examples(root: string): Record<string, string> {
  const folder = path.join(root, "examples");
  const names = readdirSync(folder).flatMap((file) => /^(.*)\.fo$/.exec(file)?.[1] ?? []);
  const read = (name: string): string => withoutAnswers(readFileSync(path.join(folder, `${name}.fo`), "utf8"));
  return Object.fromEntries(["tour", ...names.sort()].map((name) => [name, read(name)]));
}
