// What the server gives the editor and the panel.

import assert from "node:assert/strict";
import { before, describe, test } from "node:test";
import { eventually } from "../../vscode/test/browser";
import type { Playground, Site } from "./site";

export function describeEditing(site: Site): void {
  void describe("editing", () => {
    let it: Playground;

    before(async () => {
      it = await site.open();
    });

    void test("it opens on the tour, with colours, answers and the panel", async () => {
      await it.answer("x = 1/3 & y = 1/3").waitFor();
      await it.page.locator(".token-keyword", { hasText: "exists" }).first().waitFor();
      await it.status(/^\d+ queries$/).waitFor();
      await it.panel.getByRole("img", { name: /The solutions in x and y/ }).waitFor();
    });

    void test("the answer follows the keys", async () => {
      await it.paste("");
      await it.type("solve 3*x = 1;");
      await it.answer("x = 1/3").waitFor();
      await it.press("ArrowLeft", "2");
      await it.answer("x = 4").waitFor();
      await it.panel.locator("h1", { hasText: "3*x = 12" }).waitFor();
    });

    void test("an error is marked and listed, and its fix applies", async () => {
      await it.paste("def small(x) := x < 1;\nsolve smal(y);");
      await it.page.locator(".cm-lintRange-error", { hasText: "smal" }).waitFor();
      await it.button("1 problem").click();
      await it.page.locator(".cm-panel-lint li", { hasText: "smal" }).waitFor();
      await it.press("Escape", "Control+End", "Home", "Control+ArrowRight", "ArrowRight", "ArrowRight", "Control+.");
      await it.page.locator(".actions :focus", { hasText: "small" }).waitFor();
      await it.press("Enter");
      await it.answer("y < 1").waitFor();
    });

    void test("a hover solves a subformula, by the pointer or by a key", async () => {
      await it.paste("solve y = 0 & exists z. x < z & z < 1;");
      const hover = it.page.locator(".cm-lsp-hover-tooltip", { hasText: "x < 1" });
      await it.answer("x < 1").waitFor();
      await it.page.locator(".token-keyword", { hasText: "exists" }).hover();
      await hover.waitFor();
      await it.page.mouse.move(0, 0);
      await hover.waitFor({ state: "detached" });
      await it.press("Home", ...Array<string>(16).fill("ArrowRight"), "Control+i");
      await hover.waitFor();
    });

    void test("Tab takes a completion, and Enter starts a line", async () => {
      await it.paste("const nothing;\n");
      const offer = it.page.getByRole("option", { name: /^nothing/, selected: true });
      await it.type("solve x = noth");
      await offer.waitFor();
      await it.press("Enter");
      await it.type("| x = nothi");
      await offer.waitFor();
      await it.press("Tab");
      await eventually(() => it.text(), "const nothing;\nsolve x = noth\n| x = nothing");
    });

    void test("an abbreviation becomes its sign", async () => {
      await it.paste("");
      await it.type("assert \\forall x. x = x;");
      await eventually(() => it.text(), "assert ∀ x. x = x;");
    });

    void test("a rewrite is chosen with the arrows, and can be undone", async () => {
      await it.paste("solve ~(p & q);");
      await it.panel.locator("main[aria-busy=false] h1", { hasText: "~(p & q)" }).waitFor();
      await it.press("Home", "Control+ArrowRight", "ArrowRight", "Control+.");
      await it.page.locator(".actions :focus", { hasText: "De Morgan" }).waitFor();
      await it.press("ArrowDown", "ArrowUp", "Enter");
      await eventually(() => it.text(), "solve ~p | ~q;");
      await it.press("Control+z");
      await eventually(() => it.text(), "solve ~(p & q);");
    });

    void test("the text is formatted, and a name is changed everywhere", async () => {
      await it.paste("def d(x):=x<1;\nsolve d(y);");
      await it.press("Shift+Alt+F");
      await eventually(() => it.text(), "def d(x) := x < 1;\nsolve d(y);\n");
      await it.press("Control+Home", "Control+ArrowRight", "ArrowRight", "F2");
      await it.page.locator(".cm-lsp-rename-panel input").fill("low");
      await it.press("Enter");
      await eventually(() => it.text(), "def low(x) := x < 1;\nsolve low(y);\n");
    });

    void test("Tab leaves the editor for the panel, whose tabs follow the arrows", async () => {
      await it.paste("assert ((p -> q) -> p) -> p;");
      await it.panel.locator("h1", { hasText: "((p -> q) -> p) -> p" }).waitFor();
      await it.press("Tab", "Tab", "Tab");
      await it.panel.locator("#answer:focus").waitFor();
      await it.press("ArrowRight");
      await it.panel.locator(".step").first().waitFor();
      await it.press("ArrowRight");
      await it.panel.getByRole("status").filter({ hasText: "Valid" }).waitFor();
    });

    void test("a phone's screen holds it, and dark mode darkens it", async () => {
      const phone = await site.open("", { viewport: { width: 340, height: 640 }, colorScheme: "dark" });
      await phone.answer("x < 1 & y < 1").waitFor();
      assert.equal(await phone.page.evaluate(() => document.documentElement.scrollWidth), 340);
      for (const root of [phone.page.locator("html"), phone.panel.locator("html")]) {
        assert.equal(await root.evaluate((html) => getComputedStyle(html).backgroundColor), "rgb(27, 30, 36)");
      }
    });
  });
}
