// Queries that are too hard, too deep or too large cost their own answers, and nothing else.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { eventually } from "../../vscode/test/browser";
import { HARD } from "../../vscode/test/hard";
import { fragmentFor } from "../src/link";
import { wasmSolver } from "./servers";
import { Site } from "./site";

const DEEPEST = 250;

function nest(depth: number, before: string, middle: string, after: string): string {
  return before.repeat(depth) + middle + after.repeat(depth);
}

/** The verdict and the reason for `query`, and for an easy one after it. */
async function outcomes(site: Site, query: string): Promise<(string | null)[][]> {
  const found = await (await wasmSolver(site)).solve(`${query}\nassert 1 < 2;`);
  return found.map(({ verdict, reason }) => [verdict, reason]);
}

export function describeStrain(site: Site): void {
  void describe("under strain", () => {
    void test("a long solve blocks no key and no other answer, and Cancel ends its worker", async () => {
      const it = await site.open(await fragmentFor(`solve hard;\n\n${HARD}`));
      await it.answer("time limit").waitFor();
      await it.panel.getByRole("button", { name: "Solve with the long limit" }).click();
      await it.status("Solving 1 of 1").waitFor();
      await it.page.locator(".cm-line").nth(1).click();
      await it.type("solve 3*x = 1;");
      await it.answer("x = 1/3").waitFor();
      await it.status("Solving 1 of 2").waitFor();
      const ended = Promise.any(it.page.workers().map((worker) => worker.waitForEvent("close")));
      await it.button("Cancel").click();
      await it.status("2 queries, 1 not solved").waitFor();
      await ended;
      await it.panel.locator("main[aria-busy=false] h1", { hasText: "3*x = 1" }).waitFor();
    });

    void test("the deepest formulas are served, and a deeper one is an error", async () => {
      const lines = [
        `solve x = ${nest(DEEPEST - 2, "f(1 + 2*", "y", ")")};`,
        `solve ${nest(DEEPEST / 2 - 2, "(p <-> q -> r | s & ", "t", ")")};`,
        `solve x = ${nest(990, "f(", "y", ")")};`,
      ];
      for (const line of lines) {
        const it = await site.open(await fragmentFor(`assert 1 < 2;\n${line}`));
        await it.status(/^2 queries/).waitFor();
        await it.answer("true").first().waitFor();
        await eventually(() => it.answer(`limit of ${DEEPEST}`).count(), line === lines[2] ? 1 : 0);
      }
    });

    void test("a query that exhausts the browser's stack is unknown", async () => {
      const family = "def p[0](x) := x = a();\ndef p[k](x) := exists y. x = f(y) & p[k - 1](y);";
      assert.deepEqual(await outcomes(site, `${family}\nsolve p[9000](x);`), [
        ["unknown", "size limit: it needs more stack than WebAssembly has here"],
        ["true", null],
      ]);
    });

    void test("a query that exhausts the browser's memory is unknown", async (context) => {
      const small = new Site();
      context.after(() => small.stop());
      // 48 MiB, of which the stack takes 32.
      await small.start(["--js-flags=--wasm-max-mem-pages=768"]);
      const list = "def list(n, x) := n = 0 & x = nil() | n > 0 & exists y. x = cons(n, y) & list(n - 1, y);";
      assert.deepEqual(await outcomes(small, `${list}\nsolve list(1000000, x);`), [
        ["unknown", "memory limit"],
        ["true", null],
      ]);
    });
  });
}
