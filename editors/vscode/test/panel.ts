// The side panel's plots, its examples, and what it follows.

import assert from "node:assert/strict";
import { before, describe, test } from "node:test";
import { HARD } from "./hard";
import { type Editor, eventually, type VsCode } from "./vscode";

export const PLOTS = [
  "solve y > 2*x + 1 & x >= 0;",
  "solve 1000 <= x <= 1001 & 0 <= y <= 1/1000;",
  "solve 0 < x < 1/100 | 100 < x < 101;",
  "solve m = a() & 2 <= h <= 5 | m = b() & 2 <= h < 3;",
  "solve 0 < z < y < x < 4 & z < 1;",
];

export function describePanel(code: VsCode): void {
  const lines = [
    ...PLOTS,
    "assert ~exists x: num. x = 1 | x = 2;",
    "solve p | (x < 1 & x < 2);",
    "def small(n) := exists m. n < m < 1;",
    "solve hard;",
    "solve (p | q) & (r | s) & true;",
    "solve x = a() & 1 < y & y = 2 | x = b() & y = 3;",
    "solve natural(x);",
    "def natural(x) := x = z() | exists y. x = s(y) & natural(y);",
    "solve int(x) & int(y) & 0 <= x <= y;",
    "solve int(x) & int(y) & x >= 0 & y >= 0 & 25*x + 10*y = 1000;",
    "maximize x + y where x + 2*y <= 4 & 0 <= y <= x <= 3;",
  ];

  void describe("the side panel", () => {
    let editor: Editor;
    const show = async (line: number): Promise<void> => {
      await editor.goTo(line, 1);
      await editor.panel.locator("main[aria-busy=false] h1", { hasText: lines[line - 1] }).waitFor();
    };
    const texts = (selector: string) => (): Promise<string[]> => editor.panel.locator(selector).allTextContents();
    const press = (name: string): Promise<void> => editor.panel.getByRole("button", { name, exact: true }).click();

    before(async () => {
      const text = `${lines.join("\n")}\n${HARD}`;
      editor = await code.open("plots.fo", text, { "fo.solve.longTimeLimit": 10_000 });
      await editor.status("1 failed, 1 not solved").waitFor();
      await editor.command("fo: Show Side Panel");
    });

    void test("a plot has x across, its example, and arrows where it is unbounded", async () => {
      await show(1);
      await editor.panel.getByRole("img", { name: "The solutions in x and y" }).waitFor();
      assert.equal(await editor.panel.locator(".plot .example").count(), 1);
      assert.ok((await editor.panel.locator(".plot .exit").count()) > 0);
      assert.equal(await editor.panel.locator(".tree").count(), 0);
    });

    void test("the buttons and a drag zoom", async () => {
      await show(2);
      const fitted = await texts(".plot .corner")();
      assert.equal(fitted.length, 4);
      await editor.panel.locator(".plot").dragTo(editor.panel.locator(".plot"), {
        sourcePosition: { x: 20, y: 20 },
        targetPosition: { x: 180, y: 180 },
      });
      await eventually(texts(".plot .corner"), ["(1000, 1/1000)"]);
      await press("Fit the solutions");
      await eventually(texts(".plot .corner"), fitted);
      await press("Zoom out");
      await editor.panel.locator(".plot .tick", { hasText: "0.0015" }).waitFor();
    });

    void test("a plot that is cut says so, and zooming out keeps the window that was asked for", async () => {
      await show(14);
      assert.equal(await editor.panel.locator(".plot .exit").count(), 2);
      assert.match((await texts("figcaption")()).join(), /The solutions go on past the arrows/);
      const reach = async (): Promise<number> => Math.max(...(await texts(".plot .tick")()).map(Number));
      while ((await editor.panel.locator(".plot.dense").count()) === 0) {
        const before = await reach();
        await press("Zoom out");
        await eventually(async () => (await reach()) > before, true);
      }
      assert.match((await texts("figcaption")()).join(), /too many to draw/);
      await show(15);
      assert.deepEqual([(await texts(".plot .dot")()).length, await texts(".plot .exit")()], [21, []]);
    });

    void test("an optimum is given, and marked on the plot", async () => {
      await show(16);
      assert.deepEqual(await texts("main > [role=status]")(), ["maximum 7/2"]);
      assert.deepEqual(await texts("section[aria-label='Reached at'] > .formula")(), ["x = 3 & y = 1/2"]);
      assert.equal(await editor.panel.locator(".plot .level").count(), 1);
      assert.match((await texts("figcaption")()).join(), /where the maximum is reached, \(3, 1\/2\)/);
    });

    void test("an excluded edge hides the axis under it, and a query without a plot says why", async () => {
      await show(5);
      const [gaps, open] = [await texts(".plot .axis ~ .gap")(), await texts(".plot .edge.open")()];
      assert.ok(open.length > 0 && gaps.length === open.length);
      await show(10);
      assert.deepEqual(await texts(".no-plot")(), ["There is no plot, since no number varies among the solutions."]);
    });

    void test("thin intervals show, with their ends", async () => {
      await show(3);
      assert.deepEqual(await texts(".plot .corner")(), ["0", "1/100", "100", "101"]);
      const widths = await editor.panel
        .locator(".plot .edge")
        .evaluateAll((edges) => edges.map((edge) => edge.getBoundingClientRect().width));
      assert.ok(widths.length === 2 && widths.every((width) => width > 30), String(widths));
    });

    void test("the reader chooses a slice and the axes", async () => {
      await show(4);
      for (const [slice, end] of [
        ["m = b()", "3"],
        ["m = a()", "5"],
      ]) {
        await editor.panel.getByRole("combobox", { name: "Where" }).selectOption({ label: slice });
        await eventually<unknown>(texts("main[aria-busy=false] .plot .corner"), ["2", end]);
      }
      await show(5);
      await editor.panel.getByRole("combobox", { name: "Up" }).selectOption("z");
      await editor.panel.getByRole("img", { name: "The solutions in x and z" }).waitFor();
    });

    void test("Another gives the next counterexample, until there is none", async () => {
      await show(6);
      const values = texts("section[aria-label=Counterexample] > .formula");
      const [first] = await values();
      await press("Another counterexample");
      await eventually(values, [first === "x = 1" ? "x = 2" : "x = 1"]);
      await press("Another counterexample");
      await editor.panel.getByText("There is no other.").waitFor();
    });

    void test("it follows the cursor into a subformula and a definition", async () => {
      await editor.goTo(7, 14);
      await eventually(texts("h1, .short"), ["x < 1 & x < 2", "x < 1"]);
      await editor.goTo(8, 6);
      await eventually(texts("h1, .short"), ["small(n)", "n < 1"]);
    });

    void test("it shows the short form, and lists the cases on demand", async () => {
      await show(10);
      assert.deepEqual(await texts(".short, .cases li")(), ["(p | q) & (r | s)"]);
      await press("List the cases");
      await eventually(() => editor.panel.locator(".cases li").count(), 4);
      await press("Hide the list of cases");
      await eventually(texts(".cases li"), []);
    });

    void test("plain values are a table, and an endless answer has its first cases", async () => {
      await show(11);
      await editor.panel.getByRole("heading", { name: "2 solutions" }).waitFor();
      assert.deepEqual((await texts(".solutions td")()).sort(), ["2", "3", "a()", "b()"]);
      await show(12);
      assert.match((await texts(".partial")()).join(), /x = z\(\)\n\| x = s\(z\(\)\)[^]*\| …$/);
      assert.match((await texts(".reason")()).join(), /kept growing/);
    });

    void test("the tree of calls follows the example, and folds", async () => {
      await show(12);
      const calls = texts("section[aria-label='Calls of the example'] .calls .formula:visible");
      await eventually(calls, ["natural(z())"]);
      await press("Another example");
      await eventually(calls, ["natural(s(z()))", "natural(z())"]);
      await editor.panel.locator(".calls summary").first().click();
      await eventually(calls, ["natural(s(z()))"]);
    });

    void test("a lens starts a long solve, which shows as running until it is cancelled", async () => {
      await show(9);
      const lenses = editor.page.locator(".codelens-decoration a").first();
      await eventually(
        async () => (await lenses.allInnerTexts()).map((it) => it.replace(/\s/g, " ")),
        ["Solve for longer"],
      );
      await lenses.click();
      await press("Cancel");
      await editor.panel.locator("main[aria-busy=false] .verdict.unknown").waitFor();
      await editor.hint("unknown: time limit").waitFor();
    });
  });
}
