// The manual beside the playground.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import * as path from "node:path";
import { describe, test } from "node:test";
import type { Site } from "./site";

export function describeManual(site: Site): void {
  void describe("the manual", () => {
    const folder = path.join(site.folder, "manual");

    void test("a block opens in the playground", async () => {
      const it = await site.open();
      await it.page.getByRole("link", { name: "Manual" }).click();
      await it.page.getByRole("link", { name: "Open in the playground" }).first().click();
      await it.answer("x < 0 | x > 1").waitFor();
    });

    void test("each `fo` block has its link, and each link within the site leads somewhere", () => {
      for (const name of readdirSync(folder).filter((file) => file.endsWith(".html"))) {
        const html = readFileSync(path.join(folder, name), "utf8");
        const source = name === "index.html" ? "README.md" : `docs/${name.replace(/html$/, "md")}`;
        const blocks = readFileSync(`../../${source}`, "utf8").match(/^ *```fo$/gm) ?? [];
        assert.equal(html.split('href="../index.html#v1=').length - 1, blocks.length, name);
        for (const [, file = "", anchor = ""] of html.matchAll(
          /<[^<>]* (?:href|src|srcset)="([^":#]*)(?:#([^"=]*))?"/g,
        )) {
          const target = path.join(folder, file || name);
          assert.ok(existsSync(target), `${name} links to ${file}`);
          assert.ok(
            anchor === "" || readFileSync(target, "utf8").includes(`id="${anchor}"`),
            `${name} links to ${file}#${anchor}`,
          );
        }
      }
    });

    void test("the notices have the crates and the npm packages, and no tool of the build", () => {
      const notices = readFileSync(path.join(site.folder, "NOTICES.txt"), "utf8");
      for (const name of ["tower-lsp", "dashu-int", "@codemirror/view", "@dagrejs/dagre", "dompurify"]) {
        assert.match(notices, new RegExp(`^${name} \\d`, "m"));
      }
      assert.doesNotMatch(notices, /^(esbuild|tokio|syn) \d/m);
    });
  });
}
