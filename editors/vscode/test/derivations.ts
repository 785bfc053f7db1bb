// The side panel's Derivation tab.

import assert from "node:assert/strict";
import { before, describe, test } from "node:test";
import type { Locator } from "playwright-core";
import { type Editor, eventually, type VsCode } from "./vscode";

const lines = [
  "solve exists x. x = g(i, j) & i > 0 & num(j) & ~(exists k. j = 2*k);",
  "solve forall x y. x < y -> exists z. x < z < y;",
];

export function describeDerivations(code: VsCode): void {
  void describe("the Derivation tab", () => {
    let editor: Editor;
    const shown = (selector: string): Locator => editor.panel.locator(`main[aria-busy=false] ${selector}`);
    const texts = (selector: string) => (): Promise<string[]> => shown(selector).allTextContents();

    before(async () => {
      editor = await code.open("derivations.fo", lines.join("\n"));
      await editor.status("fo: 2 queries").waitFor();
      await editor.goTo(1, 1);
      await editor.command("fo: Show Side Panel");
      await editor.panel.getByRole("tab", { name: "Derivation" }).click();
    });

    void test("stepping opens a fold, and highlights the change in the whole formula", async () => {
      await shown(".step[aria-current] .parts").waitFor();
      await shown("summary").click({ position: { x: 30, y: 8 } });
      assert.equal(await shown("details[open]").count(), 0);
      const next = editor.panel.getByRole("button", { name: "Next step" });
      await next.click();
      await shown("details[open] .step[aria-current]").filter({ hasText: "rule 12" }).waitFor();
      assert.deepEqual(await texts(".whole :is(del, ins)")(), ["j = 2*k", "k = j/2"]);
      await next.press("End");
      await eventually(texts(".step[aria-current] strong"), ["rule 27"]);
      await editor.panel.getByRole("button", { name: "Previous step" }).click();
      await eventually(texts(".step[aria-current] strong"), ["rule 24"]);
    });

    void test("the 6 rules name their theory, and the 5 say what is outside theirs", async () => {
      const rules = editor.panel.getByRole("combobox", { name: "Rules" });
      await editor.goTo(2, 1);
      await rules.selectOption("6 rules");
      await shown("section[aria-label=Theory]").filter({ hasText: "dense order" }).waitFor();
      await rules.selectOption("5 rules");
      await shown("[role=status]").filter({ hasText: "x < y" }).waitFor();
    });
  });
}
