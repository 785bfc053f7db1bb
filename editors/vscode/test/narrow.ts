// The side panel at 300 pixels, and its keyboard.

import assert from "node:assert/strict";
import { before, describe, test } from "node:test";
import type { Locator } from "playwright-core";
import { type Editor, eventually, type VsCode } from "./vscode";

const lines = [
  "solve exists u v. x = g(u, v) & u > 0 & ~(exists k. v = 2*k & k < u) & ~(exists w. u < w < v);",
  "solve colour = rather_long_name(a(), b(), c()) & 2 <= h <= 5 | colour = another_long_name(a(), b()) & 2 <= h < 3;",
  "solve 0 < a_rather_long_variable < another_long_variable < yet_another_long_variable < 4;",
  "solve (p | q) & (r | s) & true;",
  "assert x = 1 -> x < 2 & y > 0;",
];

export function describeNarrowPanel(code: VsCode): void {
  void describe("a panel of 300 pixels", () => {
    let editor: Editor;
    const shown = (selector: string): Locator => editor.panel.locator(`main[aria-busy=false] ${selector}`);
    const step = (): Promise<string> => shown(".steps [aria-live]").innerText();
    const show = async (line: number, tab: string, ready: string): Promise<void> => {
      await editor.panel.getByRole("tab", { name: tab }).click();
      await editor.goTo(line, 1);
      await shown("h1")
        .filter({ hasText: lines[line - 1] })
        .waitFor();
      await shown(ready).first().waitFor();
    };

    before(async () => {
      editor = await code.open("narrow.fo", lines.join("\n"), { "fo.solve.timeLimit": 600 });
      await editor.status("fo: 1 failed").waitFor();
      await editor.command("fo: Show Side Panel");
      await shown("h1").waitFor();
      await editor.resizePanel(300);
    });

    void test("no answer scrolls sideways", async () => {
      for (const line of [1, 2, 3, 4, 5]) {
        await show(line, "Answer", "[role=status]");
        const excess = await editor.panel.locator("html").evaluate((page) => page.scrollWidth - page.clientWidth);
        assert.equal(excess, 0, lines[line - 1]);
      }
    });

    void test("the focus stays on the button that lists the cases", async () => {
      await show(4, "Answer", ".short");
      await editor.panel.getByRole("button", { name: "List the cases" }).press("Enter");
      await shown(".cases").waitFor();
      assert.equal(await shown(":focus").innerText(), "Hide the list of cases");
    });

    void test("Back and Next stay below the list of rules", async () => {
      await show(1, "Derivation", ".step");
      await editor.panel.getByRole("button", { name: "Next step" }).press("End");
      await editor.panel.locator("html").evaluate((page) => {
        page.scrollTop = page.scrollHeight;
      });
      const [bar, buttons] = [await editor.panel.locator("nav").boundingBox(), await shown(".steps").boundingBox()];
      assert.ok(bar !== null && buttons !== null);
      assert.ok(bar.height > 45, "the bar takes two lines");
      assert.ok(Math.abs(buttons.y - (bar.y + bar.height)) <= 1, JSON.stringify([bar, buttons]));
    });

    void test("the arrow keys step after a click on a step, and after the shortcut", async () => {
      const place = async (): Promise<number> => Number(/\d+/.exec(await step())?.[0]);
      await shown(".step:visible p").first().click();
      const clicked = await place();
      await editor.page.keyboard.press("ArrowRight");
      await eventually(place, clicked + 1);
      await editor.goTo(1, 1);
      await editor.page.keyboard.press("Control+Shift+Enter");
      await eventually(() => editor.panel.locator("html").evaluate(() => document.hasFocus()), true);
      await editor.page.keyboard.press("ArrowRight");
      await eventually(place, clicked + 2);
    });

    void test("a derivation keeps its step while another tab is shown", async () => {
      const left = await step();
      assert.doesNotMatch(left, /^Step 1 /);
      await editor.panel.getByRole("tab", { name: "Answer" }).click();
      await shown(".short").waitFor();
      await editor.panel.getByRole("tab", { name: "Derivation" }).click();
      await eventually(step, left);
    });

    void test("the Proof tab shows an assignment that values can give", async () => {
      await show(5, "Proof", ".assignment");
      assert.deepEqual(await shown(".assignment li").allInnerTexts(), [
        "x = 1 is true",
        "x < 2 is true",
        "y > 0 is false",
      ]);
    });
  });
}
