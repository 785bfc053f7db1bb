// Keeps the side panel's page up to date: it follows the cursor, and fetches what the page shows.
//
// It knows no editor, so the playground uses it too.

import type { Choice, FromPanel, PanelResult, Subject, Target, ToPanel, View } from "./protocol";
import { FIRST_CHOICE } from "./protocol";
import type { Browsing } from "./views/answer";

/** How long the cursor and the text must rest before the server is asked, in milliseconds. */
const PAUSE = 80;
/** How long the server may work before the panel says so, in milliseconds. */
const PATIENCE = 700;

/** What the editor does for the panel. */
export interface PanelHost {
  request<Result>(method: string, params: object, signal: AbortSignal): Promise<Result>;
  /** Runs one of the server's commands. */
  execute(command: string, target: Target | undefined): void;
  copy(text: string): void;
  post(message: ToPanel): void;
  isVisible(): boolean;
}

export class Follower {
  choice: Choice = FIRST_CHOICE;
  private browsing: Browsing = {};
  target: Target | undefined;
  /** What was last found at the target, and in which document. */
  private subject: (Subject & { uri: string }) | undefined;
  /** Whether the page shows the subject as the reader has chosen, or is about to. */
  private isCurrent = false;
  /** The question of what the subject is, and the slower one for its content. */
  private looking: AbortController | undefined;
  private fetching: AbortController | undefined;
  private lookTimer: ReturnType<typeof setTimeout> | undefined;
  private runningTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly host: PanelHost) {}

  /** Shows the query at `target` or this view, where they are given. */
  turnTo(target?: Target, view?: View): void {
    this.target = target ?? this.target;
    this.choice = { ...this.choice, view: view ?? this.choice.view };
    this.reload();
  }

  receive(message: FromPanel): void {
    switch (message.type) {
      case "copy":
        this.host.copy(message.text);
        return;
      case "solve":
        this.host.execute("fo.solve", this.target);
        return;
      case "cancel":
        this.cancel();
        return;
      case "choose":
        this.choice = message.choice;
        break;
      case "browse":
        this.browsing = { ...this.browsing, ...message.browsing };
        break;
      case "ready":
    }
    this.reload();
  }

  private cancel(): void {
    if (this.subject?.pending === true) {
      this.host.execute("fo.cancel", this.target);
    } else {
      this.browsing = { ...this.browsing, cases: false };
      this.stopFetching();
      this.host.post({ type: "notice", text: "Cancelled." });
    }
  }

  follow(target: Target): void {
    this.target = target;
    this.lookSoon();
  }

  private stopFetching(): void {
    this.fetching?.abort();
    clearTimeout(this.runningTimer);
  }

  /** Fetches the content again, even if the subject is the same. */
  reload(): void {
    this.isCurrent = false;
    this.stopFetching();
    this.host.post({ type: "busy", choice: this.choice });
    this.lookSoon();
  }

  lookSoon(delay: number = PAUSE): void {
    this.looking?.abort();
    clearTimeout(this.lookTimer);
    if (this.host.isVisible()) {
      this.lookTimer = setTimeout(() => void this.look(), delay);
    }
  }

  /** Finds the subject at the target, and fetches its content unless the page has it. */
  private async look(): Promise<void> {
    this.looking = new AbortController();
    const found = await this.ask<Subject>("fo/subject", this.looking.signal);
    if (found === undefined || this.target === undefined) {
      return;
    }
    const [last, subject] = [this.subject, { ...found, uri: this.target.textDocument.uri }];
    this.subject = subject;
    if (subject.pending) {
      // A solve that begins and ends between two statuses shows in neither.
      this.lookSoon(PATIENCE);
    }
    if (subject.key !== last?.key) {
      const staysPut = subject.uri === last?.uri && subject.range.start.line === last.range.start.line;
      this.browsing = staysPut ? { plot: { ...this.browsing.plot, window: undefined } } : {};
    } else if (this.isCurrent) {
      return;
    }
    await this.fetch(subject);
  }

  private async fetch(subject: Subject): Promise<void> {
    this.isCurrent = true;
    this.stopFetching();
    this.host.post({ type: "busy", choice: this.choice });
    this.runningTimer = setTimeout(() => {
      this.host.post({ type: "running" });
    }, PATIENCE);
    if (subject.pending) {
      return;
    }
    this.fetching = new AbortController();
    const result = await this.ask<PanelResult>("fo/panel", this.fetching.signal);
    if (result !== undefined) {
      clearTimeout(this.runningTimer);
      this.host.post({ type: "result", result });
    }
  }

  /** Asks about the target. Where that brings nothing, the page is told why. */
  private async ask<Result>(method: string, signal: AbortSignal): Promise<Result | undefined> {
    let notice = "Put the cursor in a query or a definition.";
    try {
      const cases = this.browsing.cases === true ? "insist" : "skip";
      const params = { ...this.target, ...this.choice, browsing: this.browsing, cases };
      const result = this.target && (await this.host.request<Result | null>(method, params, signal));
      if (result && !signal.aborted) {
        return result;
      }
    } catch (error) {
      notice = error instanceof Error ? error.message : String(error);
    }
    if (!signal.aborted) {
      this.isCurrent = false;
      this.stopFetching();
      this.host.post({ type: "notice", text: notice });
    }
    return undefined;
  }
}
