// The packaged extension in a real VS Code. `cargo xtask test-vscode` runs this.

import assert from "node:assert/strict";
import { readdirSync, readFileSync, renameSync } from "node:fs";
import * as path from "node:path";
import { after, before, describe, test } from "node:test";
import { describeDerivations } from "./derivations";
import { describeNarrowPanel } from "./narrow";
import { describePanel } from "./panel";
import { describeProofs } from "./proofs";
import { describeTyping } from "./typing";
import { type Editor, shown, VsCode } from "./vscode";
import { describeWorkspace } from "./workspace";

const game = readFileSync("../../examples/heaps.fo", "utf8")
  .replace(/^(\/\/ |solve |assert ).*\n/gm, "")
  .trim();
const lines = [
  "solve between: exists z. x < z & y < z & z < 1;",
  "assert wrong: forall n: num. n != 42;",
  "solve ~(p & q);",
  "solve stream: x = cons(0, x);",
  "assert peirce: /* <b>bold</b> */ ((p -> q) -> p) -> p;",
  "solve heaps: winning[2](x);",
  "solve winning[1](c(2, 1));",
];

const code = new VsCode();
before(() => code.start());
after(() => code.stop());

describeTyping(code);
describePanel(code);
describeNarrowPanel(code);
describeDerivations(code);
describeProofs(code);
describeWorkspace(code);

void describe("with the heaps game open", () => {
  let editor: Editor;

  before(async () => {
    editor = await code.open("game.fo", `${lines.join("\n")}\n${game}\n`, { "fo.solve.timeLimit": 60 });
  });

  void test("answers appear as hints", async () => {
    await editor.hint("x < 1 & y < 1").waitFor();
    await editor.hint("winning[1](c(2, 1));").filter({ hasText: "true" }).waitFor();
    await editor
      .hint("winning[2](x);")
      .filter({ hasText: /x\s=\sc\(/ })
      .waitFor();
  });

  void test("a hover has the whole answer", async () => {
    const hover = editor.page.locator(".monaco-hover:not(.hidden) .hover-contents", { hasText: /x\s=\sc\(/ });
    await editor.goTo(6, 2);
    await editor.until(hover, () => editor.command("Show or Focus Hover"));
    assert.match(await hover.first().innerText(), /contingent[^]*example[^]*counterexample/i);
  });

  void test("a false assertion is an error with its counterexample", async () => {
    await editor.page.locator(".monaco-editor .squiggly-error").first().waitFor({ state: "attached" });
    await editor.status("fo: 1 failed").waitFor();
    await editor.goTo(2, 2);
    const marker = editor.page.locator(".monaco-hover:not(.hidden) .marker", { hasText: "n = 42" });
    await editor.until(marker, () => editor.command("Show or Focus Hover"));
  });

  void test("a code action converts to negation normal form", async () => {
    await editor.goTo(3, 7);
    const titles = await editor.action("negation normal form");
    assert.equal(titles[0], "Apply De Morgan's law");
    await editor.line("solve ~p | ~q;").waitFor();
  });

  void test("a rename changes a definition and its calls", async () => {
    await editor.goTo(7, 9);
    const input = editor.page.locator(".rename-box input");
    await editor.until(input, () => editor.page.keyboard.press("F2"));
    await input.fill("wins");
    await input.press("Enter");
    await editor.line("def wins[k](x").waitFor();
    await editor.line("solve heaps: wins[2](x);").waitFor();
    assert.equal(await editor.line("winning").count(), 0);
  });

  void test("the side panel plots a region with open and closed edges", async () => {
    await editor.goTo(6, 2);
    await editor.command("fo: Show Side Panel");
    await editor.panel.getByRole("img", { name: /The solutions in \S+ and \S+/ }).waitFor();
    assert.ok((await editor.panel.locator(".edge.open").count()) > 0);
    assert.ok((await editor.panel.locator(".edge.closed").count()) > 0);
    assert.match(await editor.panel.locator(".short").innerText(), /x = c\(/);
  });

  void test("the panel follows the cursor, and draws an infinite tree with its back edge", async () => {
    await editor.goTo(4, 2);
    await editor.panel.locator("h1", { hasText: "stream" }).waitFor();
    const example = editor.panel.getByRole("region", { name: "Example", exact: true });
    assert.equal(await example.locator(".back-edge").count(), 1);
    assert.deepEqual((await example.locator(".node text").allTextContents()).sort(), ["0", "cons", "x"]);
    await editor.panel.getByRole("button", { name: /^Copy: (Solved form|1 solution)$/ }).click();
    await editor.page.waitForFunction(async () => (await navigator.clipboard.readText()) === "x = cons(0, x)");
  });

  void test("the keyboard reaches the derivation and the proof", async () => {
    await editor.goTo(1, 2);
    await editor.panel.locator("h1", { hasText: "between" }).waitFor();
    await editor.panel.getByRole("tab", { name: "Answer" }).press("ArrowRight");
    await editor.panel.locator(".step[aria-current]", { hasText: "rule 25" }).waitFor();
    await editor.goTo(5, 2);
    await editor.panel.getByRole("tab", { name: "Derivation" }).press("End");
    await editor.panel.getByRole("status").filter({ hasText: "Valid" }).waitFor();
  });

  void test("the panel keeps text as text, under a strict policy", async () => {
    assert.match(await editor.panel.locator("h1").innerText(), /<b>bold<\/b>/);
    assert.equal(await editor.panel.locator("main b").count(), 0);
    const policy = await editor.panel.locator("meta[http-equiv]").getAttribute("content");
    assert.match(policy ?? "", /^default-src 'none';.* script-src 'nonce-[^' ]+';/);
    assert.doesNotMatch(policy ?? "", /unsafe/);
  });

  void test("an action opens the derivation, and a command opens it as a preview", async () => {
    await editor.goTo(1, 2);
    await editor.action("Explain the answer");
    await editor.panel.locator("h1", { hasText: "between" }).waitFor();
    await editor.panel.getByRole("tab", { name: "Derivation", selected: true }).waitFor();
    await editor.page.locator(".tab[aria-label^=fo] .codicon-close").click();
    await editor.goTo(1, 2);
    await editor.command("fo: Open Explanation as Markdown");
    await editor.panel.getByRole("heading", { name: "Explanation of between" }).waitFor();
  });

  void test("after a restart, an untitled document gets answers", async () => {
    await editor.goTo(1, 1);
    await editor.command("fo: Restart Server");
    await editor.command("File: New Untitled Text File");
    await editor.page.locator(".tab.active", { hasText: "Untitled-1" }).waitFor();
    await editor.setLanguage();
    await editor.page.keyboard.insertText("solve 3*x = 1;");
    await editor.hint("x = 1/3").waitFor();
  });
});

void test("without a server it says what to do, and then takes the one in the setting", async () => {
  const installed = readdirSync(code.extensions).find((name) => name.startsWith("fo.fo")) ?? "";
  const moved = path.join(code.extensions, "moved");
  renameSync(path.join(code.extensions, installed, "server/fo"), moved);
  const stranded = await code.open("a.fo", "solve 3*x = 1;");
  await stranded.page.locator(".notification-toast", { hasText: shown("No fo server runs") }).waitFor();
  await stranded.status("fo: stopped").waitFor();
  const editor = await code.open("a.fo", "solve 3*x = 1;", { "fo.server.path": moved });
  await editor.hint("x = 1/3").waitFor();
});
