// Typing, key by key and on default settings.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { before, describe, test } from "node:test";
import { type Editor, eventually, type VsCode } from "./vscode";

/** The lines of code in the tutorial's first section. */
function firstSection(): string[] {
  const section = readFileSync("../../docs/tutorial.md", "utf8").split("\n## ")[1] ?? "";
  return [...section.matchAll(/```fo\n([^`]*)\n```/g)].flatMap(([, block = ""]) => block.split("\n"));
}

export function describeTyping(code: VsCode): void {
  void describe("typing", () => {
    let editor: Editor;
    const clear = async (): Promise<void> => {
      await editor.page.keyboard.press("Escape");
      await editor.page.keyboard.press("Control+a");
      await editor.page.keyboard.press("Delete");
    };
    const text = (): Promise<string> => editor.text();

    before(async () => {
      editor = await code.open("first.fo", "");
      await editor.status("fo: 0 queries").waitFor();
      await editor.goTo(1, 1);
    });

    void test("the tutorial's first section comes out as typed, with its answers, and no line moves", async () => {
      const lines = firstSection();
      assert.ok(lines.length >= 3);
      const moved = await editor.watchLines();
      await editor.type(`${lines.join("\n")}\n`);
      const answers = async (): Promise<string[]> => (await editor.hints()).map((hint) => hint.replace(/^.*▸ /, ""));
      await eventually(
        answers,
        lines.flatMap((line) => line.split("// => ").slice(1)),
      );
      assert.deepEqual(await moved(), []);
      await eventually(text, `${lines.join("\n")}\n`);
    });

    void test("Enter after a name is a new line, even while suggestions show", async () => {
      for (const line of ["solve x = f", "solve p & q -> t", "solve exists z. x < z"]) {
        await clear();
        await editor.type(`const foo; ${line}`);
        const suggestion = editor.page.locator(".suggest-widget.visible .monaco-list-row.focused");
        await editor.until(suggestion, async () => {
          await editor.page.keyboard.press("Backspace");
          await editor.type(line.slice(-1));
        });
        assert.equal(await editor.page.locator(".suggest-widget .monaco-list-row", { hasText: "family" }).count(), 0);
        await editor.type("\n");
        await eventually(text, `const foo; ${line}\n`);
      }
    });

    void test("Tab accepts a template where an item can start", async () => {
      await clear();
      await editor.type("famil");
      await editor.page.locator(".suggest-widget.visible .monaco-list-row.focused", { hasText: "family" }).waitFor();
      await editor.page.keyboard.press("Tab");
      await editor.line("def p[0](x) := false;").waitFor();
    });

    void test("a snippet and a line break inside brackets leave nothing twice", async () => {
      const typeAfresh = async (): Promise<string> => {
        await clear();
        await editor.type("sol");
        await editor.page.locator(".suggest-widget.visible .monaco-list-row.focused", { hasText: "solve" }).waitFor();
        await editor.page.keyboard.press("Tab");
        await editor.type("(\nx = 1) & (x < 2\n| p);");
        return text();
      };
      await eventually(typeAfresh, "solve (\n    x = 1) & (x < 2\n    | p);");
    });

    void test("abbreviations convert, a symbol is no part of a word, and the semicolon can wait", async () => {
      await clear();
      await editor.type(String.raw`solve \exists z\_1. x \le z\_1 \and z\_1 \le 1 `);
      await editor.hint("▸ x ≤ 1").waitFor();
      await eventually(text, "solve ∃ z₁. x ≤ z₁ ∧ z₁ ≤ 1 ");
      await editor.type("∧ ∀x");
      await editor.page.keyboard.press("Control+Backspace");
      await eventually(text, "solve ∃ z₁. x ≤ z₁ ∧ z₁ ≤ 1 ∧ ∀");
    });

    void test("the item after a doc comment or an indented definition starts at the margin", async () => {
      // VS Code skips the rules for Enter on a line that it has not yet coloured, so a busy machine needs more tries.
      const typeAfresh = async (): Promise<string> => {
        await clear();
        await editor.type("/// Small.\ndef d(x) :=\nx < 1\n    & x > 0; // both\nsolve d(y);");
        return text();
      };
      await eventually(typeAfresh, "/// Small.\ndef d(x) :=\n    x < 1\n        & x > 0; // both\nsolve d(y);");
    });

    void test("assertions differ in the hint and in the gutter, and a fix adds the missing sort", async () => {
      await clear();
      await editor.type("assert 1 < 2;\nassert forall x. x < x + 1;");
      await eventually(() => editor.hints(), ["✓ true", "✗ false for x = other()"]);
      const marks = (): Promise<string[]> =>
        editor.page
          .locator(".glyph-margin-widgets > *")
          .evaluateAll((marks) =>
            marks.flatMap((mark) => /[a-z]+(?=\.svg)/.exec(getComputedStyle(mark).backgroundImage) ?? []).sort(),
          );
      await eventually(marks, ["fails", "holds"]);
      await editor.action("Add `: num`");
      await eventually(marks, ["holds", "holds"]);
    });

    void test("while a query is edited no line moves, and the panel keeps its last answer", async () => {
      await clear();
      await editor.type("solve x > 2;");
      await editor.command("fo: Show Side Panel");
      const form = editor.panel.locator(".short");
      await form.filter({ hasText: "x > 2" }).waitFor();
      await editor.goTo(1, 12);
      const moved = await editor.watchLines();
      await editor.type(" & x <");
      await editor.panel.locator("#state", { hasText: "expected a term" }).waitFor();
      assert.match(await editor.panel.locator("main[aria-busy=true] .short").innerText(), /x/);
      await editor.type(" 5");
      await form.filter({ hasText: "x > 2 & x < 5" }).waitFor();
      await editor.page.keyboard.press("End");
      await editor.type("\n");
      await editor.panel.locator("#state", { hasText: "Put the cursor" }).waitFor();
      assert.equal(await form.innerText(), "x > 2 & x < 5");
      assert.deepEqual(await moved(), []);
    });
  });
}
