// A real VS Code with the packaged extension: code-server on a loopback port, and Chromium on it.

import assert from "node:assert/strict";
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import type { Browser, FrameLocator, Locator, Page } from "playwright-core";
import { launchChromium, PATIENCE, required } from "./browser";

export { eventually } from "./browser";

/** How long a step that can be repeated may take, in milliseconds. */
const ATTEMPT = 5000;

/** How long to wait before looking whether to wait still makes sense, in milliseconds. */
const GLANCE = 2000;

/** All else is as a new user finds it. */
const SETTINGS = { "workbench.startupEditor": "none" };

function listeningPort(server: ChildProcess): Promise<string> {
  return new Promise((resolve, reject) => {
    let log = "";
    const read = (chunk: Buffer): void => {
      log += chunk.toString();
      const port = /listening on http:\/\/127\.0\.0\.1:(\d+)/.exec(log)?.[1];
      if (port !== undefined) {
        resolve(port);
      }
    };
    server.stdout?.on("data", read);
    server.stderr?.on("data", read);
    server.on("exit", () => {
      reject(new Error(`code-server ended:\n${log}`));
    });
  });
}

/** Matches `text` as the editor shows it, with non-breaking spaces. */
export function shown(text: string): RegExp {
  return new RegExp(text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&").replaceAll(" ", "\\s"));
}

/** Repeats `attempt` for a while, but gives up as soon as `widget` has closed. */
async function whileVisible(widget: Locator, attempt: () => Promise<void>): Promise<void> {
  const deadline = Date.now() + 4 * ATTEMPT;
  for (;;) {
    try {
      await attempt();
      return;
    } catch (error) {
      if (Date.now() > deadline || !(await widget.isVisible())) {
        throw error;
      }
    }
  }
}

export class Editor {
  constructor(
    readonly page: Page,
    readonly folder: string,
  ) {}

  get panel(): FrameLocator {
    return this.page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
  }

  /** Drags the side panel's left edge until the panel is this many pixels wide. */
  async resizePanel(width: number): Promise<void> {
    const frame = this.page.locator("iframe.webview.ready");
    await this.retry(async () => {
      const box = await frame.boundingBox();
      assert.ok(box !== null);
      await this.page.mouse.move(box.x - 1, box.y + 100);
      await this.page.mouse.down();
      await this.page.mouse.move(box.x - 1 + box.width - width, box.y + 100, { steps: 5 });
      await this.page.mouse.up();
      assert.ok(Math.abs(((await frame.boundingBox())?.width ?? 0) - width) <= 2);
    });
  }

  line(text: string): Locator {
    return this.page.locator(".editor-instance .view-line", { hasText: shown(text) }).first();
  }

  hint(text: string): Locator {
    return this.page.locator(".view-line", {
      has: this.page.locator('span[class*="dyn-rule-"]'),
      hasText: shown(text),
    });
  }

  /** The text of each line's hints, for the lines that have some. */
  async hints(): Promise<string[]> {
    const lines = await this.page
      .locator(".editor-instance .view-line")
      .evaluateAll((lines) =>
        lines
          .toSorted((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
          .map((line) =>
            [...line.querySelectorAll('span[class*="dyn-rule-"]')].map((hint) => hint.textContent).join(""),
          ),
      );
    return lines.map((text) => text.replace(/\s+/g, " ").trim()).filter((text) => text !== "");
  }

  /** The text of the editor that has the focus. The cursor goes to its end. */
  async text(): Promise<string> {
    for (const key of ["Control+a", "Control+c", "Control+End"]) {
      await this.page.keyboard.press(key);
    }
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** Presses one key for each character, at a typist's pace. */
  type(text: string): Promise<void> {
    return this.page.keyboard.type(text, { delay: 20 });
  }

  /** Starts to watch the lines. What it returns gives the numbers of those that have since been at two heights. */
  async watchLines(): Promise<() => Promise<string[]>> {
    const moved = await this.page.evaluateHandle(() => {
      const [tops, moved] = [new Map<string, number>(), new Set<string>()];
      const look = (): void => {
        for (const number of document.querySelectorAll(".editor-instance .margin-view-overlays .line-numbers")) {
          const top = number.getBoundingClientRect().top;
          if ((tops.get(number.textContent) ?? top) !== top) {
            moved.add(number.textContent);
          }
          tops.set(number.textContent, top);
        }
      };
      look();
      new MutationObserver(look).observe(document.body, { subtree: true, childList: true, attributeFilter: ["style"] });
      return moved;
    });
    return () => moved.evaluate((lines) => [...lines]);
  }

  /** Chooses an entry of the lightbulb's menu, and returns all that it listed. */
  async action(title: string): Promise<string[]> {
    const rows = this.page.locator(".action-widget .monaco-list-row.action");
    const row = rows.filter({ hasText: title });
    await this.until(row, () => this.page.keyboard.press("Control+."));
    const titles = await rows.locator(".title").allInnerTexts();
    // The menu ignores clicks until the pointer has moved.
    await row.hover({ force: true });
    await row.click();
    return titles;
  }

  status(text: string): Locator {
    return this.page.locator(".statusbar-item", { hasText: text });
  }

  /** Repeats `act` until `result` shows. Keys that come while a widget is still opening are lost. */
  until(result: Locator, act: () => Promise<void>): Promise<void> {
    return this.retry(async () => {
      await act();
      await result.first().waitFor({ timeout: ATTEMPT });
    });
  }

  /** Repeats `attempt` until it succeeds, and closes what each failure leaves open. */
  private async retry(attempt: () => Promise<void>): Promise<void> {
    const deadline = Date.now() + PATIENCE;
    for (;;) {
      try {
        await attempt();
        return;
      } catch (error) {
        if (Date.now() > deadline) {
          throw error;
        }
        await this.page.keyboard.press("Escape");
      }
    }
  }

  /** Types `text` into the quick input, and accepts the entry that says `entry`. */
  async pick(text: string, entry: string): Promise<void> {
    const input = this.page.locator(".quick-input-box input");
    const row = this.page.locator(".quick-input-list .monaco-list-row", { hasText: entry });
    // The input closes if something takes the focus, even between its last key and the click.
    await this.retry(async () => {
      await this.until(input, () => this.page.keyboard.press("F1"));
      await whileVisible(input, () => input.fill(text, { timeout: GLANCE }));
      await whileVisible(input, () => row.first().waitFor({ timeout: GLANCE }));
      await row.first().click({ timeout: 4 * ATTEMPT });
    });
  }

  command(title: string): Promise<void> {
    return this.pick(`>${title}`, title);
  }

  async setLanguage(): Promise<void> {
    await this.command("Change Language Mode");
    await this.page.locator(".quick-input-box input[placeholder*='Language']").fill("fo");
    await this.page.locator(".quick-input-list .monaco-list-row", { hasText: "(fo)" }).first().click();
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.page
      .locator(".editor-instance .view-lines")
      .first()
      .click({ position: { x: 1, y: 1 }, force: true });
    await this.pick(`:${line}:${column}`, `line ${line}`);
    await this.status(`Ln ${line}, Col ${column}`).waitFor();
  }
}

export class VsCode {
  private readonly home = mkdtempSync(path.join(tmpdir(), "fo-vscode-"));
  readonly extensions = path.join(this.home, "extensions");
  private server: ChildProcess | undefined;
  private browser: Browser | undefined;
  private port = "";
  private windows = 0;

  async start(): Promise<void> {
    const folders = ["--user-data-dir", this.home, "--extensions-dir", this.extensions];
    const common = [required("FO_CODE_SERVER"), ...folders, "--config", path.join(this.home, "config.yaml")];
    // An `fo` that the developer has installed must not stand in for the one under test.
    const folderList = (process.env.PATH ?? "").split(path.delimiter);
    const PATH = folderList.filter((folder) => !existsSync(path.join(folder, "fo"))).join(path.delimiter);
    const env = { ...process.env, PATH, EXTENSIONS_GALLERY: "{}", XDG_DATA_HOME: this.home };
    execFileSync(process.execPath, [...common, "--install-extension", required("FO_VSIX")], { env });
    const quiet = ["telemetry", "update-check", "workspace-trust", "proxy"].map((what) => `--disable-${what}`);
    const flags = [...common, "--bind-addr", "127.0.0.1:0", "--auth", "none", ...quiet];
    // In a process group of its own, so that `stop` ends its extension hosts and servers too.
    this.server = spawn(process.execPath, flags, { env, detached: true });
    this.port = await listeningPort(this.server);
    this.browser = await launchChromium();
  }

  /** Opens a new window on a file with this text, and closes the one before. */
  async open(name: string, text: string, settings: object = {}, size = { width: 1200, height: 720 }): Promise<Editor> {
    if (this.browser === undefined) {
      throw new Error("VS Code is not running");
    }
    await Promise.all(this.browser.contexts().map((context) => context.close()));
    const folder = path.join(this.home, String(this.windows++), "examples");
    mkdirSync(folder, { recursive: true });
    writeFileSync(path.join(folder, name), text);
    // In a browser, a setting that belongs to the machine is read from the machine's file only.
    for (const level of ["User", "Machine"]) {
      mkdirSync(path.join(this.home, level), { recursive: true });
      writeFileSync(path.join(this.home, level, "settings.json"), JSON.stringify({ ...SETTINGS, ...settings }));
    }
    const page = await this.browser.newPage({ viewport: size, permissions: ["clipboard-read", "clipboard-write"] });
    page.setDefaultTimeout(PATIENCE);
    const host = `127.0.0.1:${this.port}`;
    const payload = JSON.stringify([["openFile", `vscode-remote://${host}${path.join(folder, name)}`]]);
    await page.goto(`http://${host}/?${new URLSearchParams({ folder, payload }).toString()}`);
    const editor = new Editor(page, folder);
    await page.locator(".editor-instance .view-line").first().waitFor();
    await editor.command("View: Close Primary Side Bar");
    return editor;
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    if (this.server?.pid !== undefined && this.server.exitCode === null) {
      process.kill(-this.server.pid, "SIGKILL");
      await once(this.server, "exit");
    }
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }
}
