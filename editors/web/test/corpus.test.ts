// The corpus gets the same verdicts from the server in Chromium as from the native one.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { corpus, nativeSolver, type Solver, wasmSolver } from "./servers";
import { Site } from "./site";

const site = new Site();
let native: Solver, wasm: Solver;

before(async () => {
  await site.start();
  [native, wasm] = [await nativeSolver(), await wasmSolver(site)];
});
after(async () => {
  native.stop();
  await site.stop();
});

for (const [name, text] of corpus()) {
  void test(name, { timeout: 600_000 }, async () => {
    const [expected, found] = await Promise.all([native.solve(text), wasm.solve(text)]);
    assert.ok(expected.length > 0 && expected.every(({ verdict }) => verdict !== null));
    assert.deepEqual(found, expected);
  });
}
