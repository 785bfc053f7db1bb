// Examples, links, files and the work that the browser keeps.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { before, describe, test } from "node:test";
import { eventually } from "../../vscode/test/browser";
import { fragmentFor } from "../src/link";
import { Playground, type Site } from "./site";

const MINE = "solve mine: 2*x = 1;";

export function describeKeeping(site: Site): void {
  void describe("keeping work", () => {
    let it: Playground;

    before(async () => {
      it = await site.open();
      await it.button("New").click();
      await it.type(MINE);
    });

    void test("work survives a reload, and is what a bare address opens", async () => {
      await it.page.reload();
      await it.answer("x = 1/2").waitFor();
      await it.page.goto(site.address);
      await eventually(() => it.text(), MINE);
    });

    void test("Share makes a link that another tab opens", async () => {
      await it.button("Share").click();
      await it.notice("The link is copied").waitFor();
      const other = new Playground(await it.page.context().newPage());
      await other.page.goto(await it.page.getByLabel("Link").inputValue());
      await other.answer("x = 1/2").waitFor();
      assert.match(other.page.url(), /#v1=/);
      await other.page.close();
    });

    void test("neither a link nor an example overwrites it, even once they are edited", async () => {
      await it.page.goto(site.address + (await fragmentFor("solve theirs: x = 7")));
      await it.answer("x = 7").waitFor();
      await it.page.locator(".cm-content").focus();
      await it.press("End", "0", ";");
      await it.page.reload();
      await it.answer("x = 70").waitFor();
      const menu = it.page.getByRole("combobox");
      await menu.selectOption({ label: "Example: queues" });
      await it.page.locator(".cm-line", { hasText: "use queues;" }).waitFor();
      await it.paste("solve x = 3;");
      const works = menu.locator("optgroup[label='Your work'] option");
      await eventually(() => works.count(), 3);
      await menu.selectOption(await works.filter({ hasText: "untitled.fo" }).getAttribute("value"));
      await eventually(() => it.text(), MINE);
    });

    void test("Save gives the file, Open takes one, and Delete forgets it", async () => {
      const [download] = await Promise.all([it.page.waitForEvent("download"), it.press("Control+s")]);
      assert.deepEqual(
        [download.suggestedFilename(), readFileSync(await download.path(), "utf8")],
        ["untitled.fo", MINE],
      );
      const open = async (buffer: Buffer): Promise<void> => {
        const [chooser] = await Promise.all([it.page.waitForEvent("filechooser"), it.button("Open").click()]);
        await chooser.setFiles({ name: "a.fo", mimeType: "text/plain", buffer });
      };
      await open(Buffer.of(0xc3, 0x28));
      await it.notice("a.fo is not text").waitFor();
      await open(Buffer.from("\ufeffsolve\r\n  2*x ≤ 10;", "utf16le"));
      await it.answer("x ≤ 5").waitFor();
      it.page.once("dialog", (dialog) => void dialog.accept());
      await it.button("Delete").click();
      await it.page.getByRole("option", { name: /^a\.fo/ }).waitFor({ state: "detached" });
    });

    void test("a link's text stays text", async () => {
      const markup = "<img src=x> <b>bold</b> [a link](x.html) ![picture](x.png)";
      const text = `/// ${markup}\ndef d(x) := x = 1;\nsolve /* ${markup} */ d(x);`;
      await it.page.goto(site.address + (await fragmentFor(text)));
      await eventually(() => it.text(), text);
      await it.panel.locator("h1", { hasText: markup }).waitFor();
      await it.page.locator(".token-function", { hasText: "d" }).last().hover();
      await it.page.locator(".cm-lsp-hover-tooltip", { hasText: markup }).waitFor();
      assert.equal(await it.page.locator("main :is(img[src], b, a)").count(), 0);
      assert.equal(await it.panel.locator("img, b, a").count(), 0);
    });

    void test("a bad link gets a message, and the work stays", async () => {
      const messages = {
        [(await fragmentFor(MINE)).slice(0, -3)]: "damaged",
        [`#v1=${"A".repeat(200_000)}`]: "too large",
        "#example=constructor": "does not have",
        "#work=1": "not in this browser",
      };
      for (const [fragment, message] of Object.entries(messages)) {
        await it.page.goto(site.address + fragment);
        await it.notice(message).waitFor();
        assert.equal(await it.text(), "solve x = 3;");
      }
    });

    void test("a browser whose storage is full says so, and still answers", async () => {
      await it.page.evaluate(() => {
        Storage.prototype.setItem = () => {
          throw new DOMException("full", "QuotaExceededError");
        };
      });
      await it.paste("solve x = 9;");
      await it.notice("cannot keep your work").waitFor();
      await it.answer("x = 9").waitFor();
    });
  });
}
