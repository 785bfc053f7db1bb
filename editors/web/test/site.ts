// The built site in Chromium. It is served from a folder deep in its host, as a teacher's pages might be.

import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import type { Server } from "node:http";
import { tmpdir } from "node:os";
import * as path from "node:path";
import type { Browser, BrowserContextOptions, FrameLocator, Locator, Page } from "playwright-core";
import { launchChromium, PATIENCE, required } from "../../vscode/test/browser";
import { host } from "../site/host";

export class Playground {
  constructor(readonly page: Page) {}

  get panel(): FrameLocator {
    return this.page.frameLocator("#panel");
  }

  answer(text: string | RegExp): Locator {
    return this.page.locator(".answer", { hasText: text });
  }

  status(text: string | RegExp): Locator {
    return this.page.locator("#status", { hasText: text });
  }

  notice(text: string | RegExp): Locator {
    return this.page.locator("#notice", { hasText: text });
  }

  button(name: string): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** The lines in view, without their hints. */
  text(): Promise<string> {
    return this.page.locator(".cm-line").evaluateAll((lines) => {
      const bare = lines.map((line) => line.cloneNode(true) as Element);
      for (const hint of bare.flatMap((line) => [...line.querySelectorAll(".answer, .sort, .cm-placeholder")])) {
        hint.remove();
      }
      return bare.map((line) => line.textContent).join("\n");
    });
  }

  /** Presses one key for each character, at a typist's pace. */
  type(text: string): Promise<void> {
    return this.page.keyboard.type(text, { delay: 20 });
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) {
      await this.page.keyboard.press(key);
    }
  }

  /** Replaces the text, as pasting does. */
  async paste(text: string): Promise<void> {
    await this.page.locator(".cm-content").focus();
    await this.press("Control+a", "Delete");
    await this.page.keyboard.insertText(text);
  }
}

export class Site {
  readonly folder = required("FO_SITE");
  /** Uncaught errors, and requests that left the site's folder. */
  readonly faults: string[] = [];
  address = "";
  private readonly top = mkdtempSync(path.join(tmpdir(), "fo-site-"));
  private server: Server | undefined;
  private running: Browser | undefined;

  get browser(): Browser {
    if (this.running === undefined) {
      throw new Error("Chromium is not running");
    }
    return this.running;
  }

  async start(browserFlags: string[] = []): Promise<void> {
    mkdirSync(path.join(this.top, "a class"));
    symlinkSync(this.folder, path.join(this.top, "a class", "fo"));
    const { server, address } = await host(this.top, 0);
    [this.server, this.address] = [server, `${address}a%20class/fo/`];
    this.running = await launchChromium(browserFlags);
  }

  /** Opens `page` as a new visitor, and closes the window before. */
  async open(page = "", options: BrowserContextOptions = {}): Promise<Playground> {
    await Promise.all(this.browser.contexts().map((context) => context.close()));
    const permissions = ["clipboard-read", "clipboard-write"];
    const context = await this.browser.newContext({ viewport: { width: 1280, height: 760 }, permissions, ...options });
    context.setDefaultTimeout(PATIENCE);
    context.on("weberror", (error) => this.faults.push(String(error.error().stack)));
    context.on("console", (message) => {
      // A plain file has no icon of its own.
      if (message.type() === "error" && !message.location().url.endsWith("/favicon.ico")) {
        this.faults.push(message.text());
      }
    });
    context.on("request", (request) => {
      if (!request.url().startsWith(this.address)) {
        this.faults.push(`a request for ${request.url()}`);
      }
    });
    const playground = new Playground(await context.newPage());
    await playground.page.goto(this.address + page);
    return playground;
  }

  async stop(): Promise<void> {
    await this.running?.close();
    this.server?.closeAllConnections();
    this.server?.close();
    rmSync(this.top, { recursive: true });
  }
}
