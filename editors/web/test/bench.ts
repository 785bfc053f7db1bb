// Measures the playground against its three targets, and fails if it misses one. `cargo xtask bench-web` runs this.

import { readFileSync } from "node:fs";
import * as path from "node:path";
import { gzipSync } from "node:zlib";
import { corpus, nativeSolver, type Solver, wasmSolver } from "./servers";
import { Site } from "./site";

const TARGETS = { megabytes: 3, firstAnswer: 1.5, slowdown: 3 };
const OPENINGS = 7;

/** Each group is timed whole, since a small file takes less than the clock's tick. */
const GROUPS = [
  "arithmetic/alternations",
  "arithmetic/boolean",
  "arithmetic/projections",
  "games/",
  "programs/",
  "random/",
];

const site = new Site();

function report(what: string, figure: number, target: number, unit: string): void {
  console.log(`| ${what} | ${figure.toFixed(2)}${unit} | ${target}${unit} |`);
  if (figure > target) {
    process.exitCode = 1;
  }
}

/** Opens the tour with an empty cache. Gives the seconds until an answer shows, and the files that were fetched. */
async function openTour(): Promise<{ seconds: number; files: Set<string> }> {
  const { page } = await site.open("icon.svg");
  const files = new Set<string>();
  page.context().on("request", (request) => files.add(new URL(request.url()).pathname.split("/").at(-1) ?? ""));
  await page.goto(`${site.address}index.html`, { waitUntil: "commit" });
  const shown = await page.waitForFunction(
    () => document.querySelector(".answer")?.textContent.includes("x < 1") && performance.now(),
  );
  await page.frameLocator("#panel").locator("h1").waitFor();
  return { seconds: Number(await shown.jsonValue()) / 1000, files };
}

async function secondsFor(solver: Solver, texts: string[]): Promise<number> {
  const before = await solver.seconds();
  for (const text of texts) {
    await solver.settle(text);
  }
  return (await solver.seconds()) - before;
}

await site.start();
const openings = [];
for (let count = 0; count < OPENINGS; count++) {
  openings.push(await openTour());
}
const sizes = [...(openings[0]?.files ?? [])].map(
  (file) => gzipSync(readFileSync(path.join(site.folder, file))).length,
);
const times = openings.map(({ seconds }) => seconds).sort((a, b) => a - b);

const [native, wasm] = [await nativeSolver(), await wasmSolver(site)];
const totals = { native: 0, wasm: 0 };
console.log("| corpus | native | WebAssembly | ratio |\n|---|---|---|---|");
for (const group of GROUPS) {
  const texts = [...corpus()].filter(([name]) => name.startsWith(group)).map(([, text]) => text);
  const [here, there] = [await secondsFor(native, texts), await secondsFor(wasm, texts)];
  [totals.native, totals.wasm] = [totals.native + here, totals.wasm + there];
  console.log(`| \`${group}\` | ${here.toFixed(2)} s | ${there.toFixed(2)} s | ${(there / here).toFixed(1)} |`);
}
native.stop();
await site.stop();

console.log("\n| what | measured | at most |\n|---|---|---|");
report("download, with gzip", sizes.reduce((sum, size) => sum + size, 0) / 1e6, TARGETS.megabytes, " MB");
report(`the tour's first answer, median of ${OPENINGS}`, times[OPENINGS >> 1] ?? NaN, TARGETS.firstAnswer, " s");
report("solving, over the native time", totals.wasm / totals.native, TARGETS.slowdown, "");
