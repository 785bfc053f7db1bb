// The ways in, and what concerns several files.

import { writeFileSync } from "node:fs";
import * as path from "node:path";
import { before, describe, test } from "node:test";
import type { Locator } from "playwright-core";
import { type Editor, eventually, shown, type VsCode } from "./vscode";

export function describeWorkspace(code: VsCode): void {
  void describe("a workspace", () => {
    let editor: Editor;

    before(async () => {
      editor = await code.open("main.fo", 'import "lib.fo";\nassert d(1);\n', { "fo.trace.server": "messages" });
    });

    void test("the status counts what a missing import leaves unsolved", async () => {
      await editor.status("fo: 1 not solved").waitFor();
      writeFileSync(path.join(editor.folder, "lib.fo"), "def d(x) := x = 1;");
      await editor.status("fo: 1 query").waitFor();
    });

    void test("a file has an icon, and to rename it updates its importer", async () => {
      await editor.command("View: Show Explorer");
      await editor.page.getByRole("treeitem", { name: "main.fo" }).hover();
      await editor.page.getByRole("button", { name: "Refresh Explorer" }).click();
      const entry = editor.page.getByRole("treeitem", { name: "lib.fo" });
      const icon = (): Promise<boolean> =>
        entry
          .locator(".fo-lang-file-icon")
          .evaluate((label) => getComputedStyle(label, "::before").backgroundImage.includes("file.svg"));
      await eventually(icon, true);
      const input = editor.page.locator(".explorer-viewlet .monaco-inputbox input");
      await editor.until(input, async () => {
        await entry.click({ modifiers: ["Control"] });
        await editor.page.keyboard.press("F2");
      });
      await input.fill("library.fo");
      await input.press("Enter");
      await editor.page.getByRole("dialog").getByRole("button", { name: "OK" }).click();
      await editor.line('import "library.fo";').waitFor();
    });

    void test("the trace setting alone logs the messages", async () => {
      await editor.command("fo: Show Log");
      await editor.page
        .locator(".output-view .view-line", { hasText: /(Sending|Received)\s/ })
        .first()
        .waitFor();
      await editor.command("View: Toggle Panel Visibility");
    });

    void test("New File and the examples open with answers", async () => {
      await editor.command("Create: New File...");
      await editor.page.locator(".quick-input-list .monaco-list-row", { hasText: "fo File" }).click();
      await editor.hint("▸ x < 1").waitFor();
      await editor.command("fo: Open Example");
      await editor.page.locator(".quick-input-list .monaco-list-row", { hasText: /^queues/ }).click();
      await editor.line("use queues;").waitFor();
      await editor.page.locator(".statusbar-item", { hasText: /fo: \d+ queries/ }).waitFor();
    });
  });

  void describe("the walkthrough", () => {
    let editor: Editor;
    const step = (title: string): Locator => editor.page.locator(".getting-started-step", { hasText: title });
    const follow = async (title: string, link: string): Promise<void> => {
      await step(title).locator(".step-title").click();
      await step(title)
        .getByRole("button", { name: shown(link) })
        .click();
    };
    const isTicked = (title: string): Promise<void> => step(title).locator(".codicon.complete").waitFor();

    before(async () => {
      editor = await code.open("empty.fo", "", {}, { width: 1600, height: 900 });
      await editor.command("Welcome: Open Walkthrough...");
      await editor.page.locator(".quick-input-list .monaco-list-row", { hasText: "Get started with fo" }).click();
    });

    void test("its second step has an assertion that fails", async () => {
      await follow("Check a claim", "Open Two Claims");
      await editor.hint("✗ false for x = 7").waitFor();
      await isTicked("Check a claim");
    });

    void test("its third shows a query and its plot side by side", async () => {
      await follow("See the solutions", "Open a Query with the Panel");
      const panel = editor.page
        .frameLocator("iframe.webview.ready[src*='extensionId=fo.fo']")
        .frameLocator("#active-frame");
      await panel.getByRole("img", { name: "The solutions in x and y" }).waitFor();
      await editor.line("solve y > 2*x + 1 & x >= 0;").waitFor();
      await isTicked("See the solutions");
    });

    void test("its fourth is ticked once an example is open", async () => {
      await follow("Go further", "Open an Example");
      await editor.page.locator(".quick-input-list .monaco-list-row", { hasText: /^tour/ }).click();
      await editor.hint("▸ x = 1/3 & y = 1/3").waitFor();
      await isTicked("Go further");
    });
  });
}
