// The side panel's Proof tab, and the buttons that copy a proof or a derivation.

import assert from "node:assert/strict";
import { before, describe, test } from "node:test";
import type { Locator } from "playwright-core";
import { type Method, methods } from "../src/protocol";
import { type Editor, eventually, type VsCode } from "./vscode";

const lines = [
  "assert p | q -> q | p;",
  "assert p | q -> p & q;",
  "assert x < y -> x <= y;",
  "solve exists z: num. x < z < 1;",
];

/** What each method says of a valid formula, and something that only it draws. */
const SIGNS: Record<Method, [words: string, drawn: string]> = {
  auto: ["truth table", ".truth-table"],
  table: ["truth table", ".truth-table"],
  tableau: ["tableau", ".branches .fork"],
  sequent: ["LK0", ".inferences .bar"],
  natural: ["natural deduction", ".side.starts"],
  hilbert: ["SKC", ".reason:has-text('MP')"],
  resolution: ["resolve", "section[aria-label^='Level 1']"],
  dpll: ["search", "section[aria-label=Clauses] + section .branches"],
  bdd: ["decision diagram", ".diagram"],
};

async function box(locator: Locator): Promise<{ x: number; y: number; width: number; height: number }> {
  const found = await locator.boundingBox();
  assert.ok(found !== null);
  return found;
}

export function describeProofs(code: VsCode): void {
  void describe("the Proof tab", () => {
    let editor: Editor;
    const shown = (selector: string): Locator => editor.panel.locator(`main[aria-busy=false] ${selector}`);
    const texts = (selector: string) => (): Promise<string[]> => shown(selector).allTextContents();
    const show = async (line: number): Promise<void> => {
      await editor.goTo(line, 1);
      await shown("h1")
        .filter({ hasText: lines[line - 1] })
        .waitFor();
    };
    const choose = async (method: Method, drawn: string = SIGNS[method][1]): Promise<void> => {
      await editor.panel.getByRole("combobox", { name: "Proof method" }).selectOption(method);
      await shown(drawn).first().waitFor();
    };
    const copies = async (button: string, expected: RegExp): Promise<void> => {
      await editor.panel.getByRole("button", { name: button }).press("Enter");
      await eventually(
        async () => expected.test(await editor.page.evaluate(() => navigator.clipboard.readText())),
        true,
      );
    };

    before(async () => {
      editor = await code.open("proofs.fo", lines.join("\n"));
      await editor.status("1 failed").waitFor();
      await editor.command("fo: Show Side Panel");
      await shown("h1").waitFor();
      await editor.panel.getByRole("tab", { name: "Answer" }).press("End");
    });

    void test("it starts with a truth table, and the keyboard reaches every method", async () => {
      for (const method of methods) {
        const [words, drawn] = SIGNS[method];
        await shown("[role=status]").filter({ hasText: words }).waitFor();
        await shown(drawn).first().waitFor();
        await editor.panel.getByRole("combobox", { name: "Proof method" }).press("ArrowDown");
      }
    });

    void test("the construction of a diagram is folded", async () => {
      assert.deepEqual(await texts(".diagram text")(), ["true"]);
      await shown("summary").press("Enter");
      await shown(".gallery figure").filter({ hasText: "q | p" }).first().waitFor();
    });

    void test("the branches of a tableau stand side by side, and can be listed instead", async () => {
      await choose("tableau");
      const [left, right] = [await box(shown(".closed").first()), await box(shown(".closed").last())];
      assert.ok(left.x + left.width <= right.x);
      const count = await shown(".line").count();
      await editor.panel.getByRole("button", { name: "Show as numbered lines" }).press("Enter");
      assert.equal(await shown(".lines .line").count(), count);
      await editor.page.keyboard.press("Enter");
      await shown(".branches").waitFor();
    });

    void test("each case has its own box, and the line in focus marks those that it cites", async () => {
      await choose("natural");
      assert.equal(await shown(".side.starts").count(), 3);
      await shown(".line[tabindex='0']").press("ArrowDown");
      await editor.page.keyboard.press("ArrowDown");
      assert.deepEqual(await texts(".line:focus .number")(), ["3"]);
      assert.deepEqual(await texts(".cited .number")(), ["2"]);
    });

    void test("the buttons copy the proof as text and as a LaTeX document", async () => {
      await copies("Copy as text", /^p \| q -> q \| p\nValid[^]*hypothesis/);
      await copies("Copy as LaTeX", /^\\documentclass[^]*p \\lor q[^]*\\end\{document\}\n$/);
    });

    void test("a formula that is not valid gets its working", async () => {
      await show(2);
      await choose("sequent", ".inferences .line.open");
      await choose("tableau", ".branches .line.open");
      await choose("bdd", ".diagram .low");
      assert.deepEqual((await texts(".diagram text")()).sort(), ["false", "p", "q", "q", "true"]);
      await choose("table");
      assert.deepEqual(await texts(".falsifies")(), ["▸FTTFF", "▸TFTFF"]);
    });

    void test("a query that is true by the theory is not shown as false", async () => {
      await show(3);
      assert.deepEqual(await texts(".verdict.true")(), ["The query is true,"]);
      assert.equal(await shown(":is(.verdict.false, .falsifies)").count(), 0);
      assert.equal(await shown(".ruled-out").count(), 1);
    });

    void test("a derivation has the same buttons", async () => {
      await editor.panel.getByRole("tab", { name: "Derivation" }).click();
      await show(4);
      await copies("Copy as text", /exists z[^]*x < 1/);
      await copies("Copy as LaTeX", /^\\documentclass[^]*\\exists z[^]*\\end\{document\}\n$/);
    });
  });
}
