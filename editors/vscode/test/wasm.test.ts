// The package without a binary, in a real VS Code. `cargo xtask test-web` runs this.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import { after, before, describe, test } from "node:test";
import { HARD } from "./hard";
import { type Editor, shown, VsCode } from "./vscode";

/** As on a desktop, and as on vscode.dev. */
const HOSTS = {
  "in Node.js": {},
  "in the browser": { "remote.extensionKind": { "fo.fo": ["web"] } },
};

const code = new VsCode();
before(() => code.start());
after(() => code.stop());

void test("the package names no platform, and has the notices of its crates and npm packages", () => {
  const folder = path.join(code.extensions, readdirSync(code.extensions).find((it) => it.startsWith("fo.fo")) ?? "");
  assert.doesNotMatch(readFileSync(path.join(folder, ".vsixmanifest"), "utf8"), /TargetPlatform/);
  assert.ok(!existsSync(path.join(folder, "server/fo")));
  const notices = readFileSync(path.join(folder, "out/NOTICES.txt"), "utf8");
  assert.match(notices, /^tower-lsp \d/m);
  assert.match(notices, /^vscode-languageclient \d/m);
});

for (const [host, settings] of Object.entries(HOSTS)) {
  void describe(host, () => {
    let editor: Editor;

    before(async () => {
      editor = await code.open("main.fo", "", { ...settings, "fo.solve.timeLimit": 600 });
    });

    void test("answers follow the keys", async () => {
      await editor.status("fo: 0 queries").waitFor();
      await editor.goTo(1, 1);
      await editor.type("solve exists z. x < z & z < 1;\n");
      await editor.hint("▸ x < 1").waitFor();
    });

    void test("a code action and the panel solve", async () => {
      await editor.type("solve ~(p & q);\n");
      await editor.goTo(2, 7);
      await editor.action("negation normal form");
      await editor.line("solve ~p | ~q;").waitFor();
      await editor.goTo(1, 2);
      await editor.command("fo: Show Side Panel");
      await editor.panel.locator(".short", { hasText: "x < 1" }).waitFor();
      await editor.page.locator(".tab[aria-label^=fo] .codicon-close").click();
    });

    void test("an import is read, and followed when it changes", async () => {
      writeFileSync(path.join(editor.folder, "lib.fo"), "def d(x) := x = 41;");
      await editor.goTo(3, 1);
      await editor.page.keyboard.insertText('import "lib.fo";\nsolve d(y);\n');
      await editor.hint("y = 41").waitFor();
      writeFileSync(path.join(editor.folder, "lib.fo"), "def d(x) := x = 42;");
      await editor.hint("y = 42").waitFor();
    });

    void test("a hard query holds up no other, and can be cancelled", async () => {
      writeFileSync(path.join(editor.folder, "hard.fo"), HARD);
      await editor.page.keyboard.insertText('import "hard.fo";\nsolve hard;\n');
      await editor.type("solve 3*w = 1;");
      await editor.hint("w = 1/3").waitFor();
      await editor.status("fo: solving 1 of").waitFor();
      await editor.command("fo: Cancel Solving");
      await editor.status("fo: 1 not solved").waitFor();
    });

    void test("it restarts, and its log says where it runs", async () => {
      await editor.command("fo: Restart Server");
      await editor.status("fo: solving 1 of").waitFor();
      await editor.hint("y = 42").waitFor();
      await editor.command("fo: Show Log");
      await editor.page
        .locator(".output-view .view-line", { hasText: shown(`WebAssembly server ${host}`) })
        .first()
        .waitFor();
    });
  });
}
