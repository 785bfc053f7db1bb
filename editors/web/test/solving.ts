// A client that has a server solve all the queries of a text. It runs in Node.js and in the browser alike.

import type { Status } from "../../vscode/src/protocol";

export interface Outcome {
  line: number;
  verdict: string | null;
  reason: string | null;
}

interface Message {
  id?: number;
  method?: string;
  params?: unknown;
  result?: unknown;
}

/** In seconds. It is so long that no verdict depends on the machine's speed. */
const TIME_LIMIT = 300;

export class Client {
  private readonly waiting = new Map<number, (result: unknown) => void>();
  private hearStatus: ((status: Status) => void) | undefined;
  private last = 0;

  constructor(private readonly write: (message: object) => void) {}

  receive({ id, method, params, result }: Message): void {
    if (method === "fo/status") {
      this.hearStatus?.(params as Status);
    } else if (id !== undefined && method === undefined) {
      this.waiting.get(id)?.(result);
    }
  }

  async initialize(): Promise<void> {
    const initializationOptions = { statusNotifications: true, solve: { timeLimit: TIME_LIMIT } };
    await this.request("initialize", { capabilities: {}, initializationOptions });
  }

  /** Opens `text`, and gives its URI once all its queries are solved. */
  async open(text: string): Promise<string> {
    const uri = `untitled:${++this.last}`;
    await new Promise<void>((resolve) => {
      this.hearStatus = (status) => {
        if (status.uri === uri && status.pending === 0) {
          resolve();
        }
      };
      this.notify("textDocument/didOpen", { textDocument: { uri, languageId: "fo", version: 1, text } });
    });
    return uri;
  }

  async solve(text: string): Promise<Outcome[]> {
    const uri = await this.open(text);
    const outcomes: Outcome[] = [];
    for (const [line, words] of text.split("\n").entries()) {
      if (/^(solve|assert) /.test(words)) {
        const params = { textDocument: { uri }, position: { line, character: 0 }, cases: "skip" };
        const { verdict, reason } = (await this.request("fo/answer", params)) as Outcome;
        outcomes.push({ line: line + 1, verdict, reason });
      }
    }
    this.close(uri);
    return outcomes;
  }

  close(uri: string): void {
    this.notify("textDocument/didClose", { textDocument: { uri } });
  }

  private notify(method: string, params: object): void {
    this.write({ jsonrpc: "2.0", method, params });
  }

  private request(method: string, params: object): Promise<unknown> {
    return new Promise((resolve) => {
      this.waiting.set(++this.last, resolve);
      this.write({ jsonrpc: "2.0", id: this.last, method, params });
    });
  }
}
