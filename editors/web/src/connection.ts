// The language client, and its WebAssembly server.

import { LSPClient, serverDiagnostics, type Transport } from "@codemirror/lsp-client";
import DOMPurify from "dompurify";
import { browserThreads } from "../../vscode/src/wasm/browser-threads";
import { WasmServer } from "../../vscode/src/wasm/server";
import { messageOf, notify, report } from "./notice";

/** The one document. */
export const URI = "file:///playground/main.fo";

/** Beyond what CodeMirror's client declares for itself. */
const CAPABILITIES = {
  textDocument: {
    codeAction: {
      codeActionLiteralSupport: { codeActionKind: { valueSet: [] } },
      resolveSupport: { properties: ["edit"] },
    },
  },
  workspace: { inlayHint: { refreshSupport: true }, semanticTokens: { refreshSupport: true } },
};

/** A hover can quote the user's comments, so it may have no link, picture or attribute. */
const HOVER_MARKUP = { ALLOWED_TAGS: ["p", "pre", "code", "strong", "em", "br", "ul", "ol", "li"], ALLOWED_ATTR: [] };

/** The server limits the time of each request. This is the longest that a timer can wait. */
const NO_TIMEOUT = 2 ** 31 - 1;

async function compile(address: string): Promise<WebAssembly.Module> {
  const response = await fetch(address);
  if (!response.ok) {
    throw new Error(`the host answered ${response.status}`);
  }
  // Some hosts do not know the type, without which a module cannot be compiled as it arrives.
  const headers = { "Content-Type": "application/wasm" };
  const isTyped = response.headers.get("Content-Type") === headers["Content-Type"];
  return WebAssembly.compileStreaming(isTyped ? response : new Response(response.body, { headers }));
}

export class Connection {
  readonly client = new LSPClient({
    timeout: NO_TIMEOUT,
    initializationOptions: { statusNotifications: true, codeLens: false },
    sanitizeHTML: (html) => DOMPurify.sanitize(html, HOVER_MARKUP),
    extensions: [{ clientCapabilities: CAPABILITIES }, serverDiagnostics()],
    unhandledNotification: (_, method, params) => {
      this.announce(method, params);
    },
  });
  private readonly module = compile(`fo.wasm?${BUILD}`);
  private readonly events = new EventTarget();
  private isRunning = false;

  /** Starts the server, unless it runs. One that has died stays so until the next call. */
  start(): void {
    if (!this.isRunning) {
      this.isRunning = true;
      this.client.sync();
      this.client.connect(this.transport());
    }
  }

  /** Listens to a notification of the server's, to a request to refresh, or to `stopped`. Returns what ends that. */
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the caller knows the method's type
  on<Params>(method: string, listener: (params: Params) => void): () => void {
    const hear = (event: Event): void => {
      listener((event as CustomEvent<Params>).detail);
    };
    this.events.addEventListener(method, hear);
    return () => {
      this.events.removeEventListener(method, hear);
    };
  }

  /** Asks about the text as it is now. */
  async request<Result>(method: string, params: object, signal?: AbortSignal): Promise<Result> {
    this.client.sync();
    signal?.addEventListener("abort", () => {
      this.client.cancelRequest(params);
    });
    return this.client.request<object, Result>(method, params).catch((error: unknown) => {
      throw new Error(messageOf(error));
    });
  }

  execute(command: string, args: unknown[]): void {
    this.request("workspace/executeCommand", { command, arguments: args }).catch(report);
  }

  private announce(method: string, detail?: unknown): void {
    this.events.dispatchEvent(new CustomEvent(method, { detail }));
  }

  private transport(): Transport {
    let receive: ((json: string) => void) | undefined;
    const started = this.module.then((module) => {
      const server: WasmServer = new WasmServer(module, browserThreads(`worker.js?${BUILD}`), {
        message: (json) => {
          const { id, method } = JSON.parse(json) as { id?: number; method?: string };
          // CodeMirror's client refuses every request.
          if (method?.endsWith("/refresh") === true) {
            server.send(JSON.stringify({ jsonrpc: "2.0", id, result: null }));
            this.announce(method);
          } else {
            receive?.(json);
          }
        },
        read: (uri) => {
          server.setFile(uri, new Error("the playground has one file at a time"));
        },
        died: (death) => {
          this.isRunning = false;
          this.client.disconnect();
          this.announce("stopped");
          const why = death === "stack" || death === "memory" ? `it ran out of ${death}` : death;
          notify(`The analysis stopped: ${why}. Your text is safe, and the next edit starts it again.`);
        },
      });
      return server;
    });
    started.catch((error: unknown) => {
      this.announce("stopped");
      const advice =
        location.protocol === "file:" ? "This page must come from a web server." : "Try to reload the page.";
      notify(`The solver did not load: ${messageOf(error)}. ${advice}`);
    });
    return {
      send: (json) => {
        const send = (server: WasmServer): void => {
          server.send(json);
        };
        started.then(send, () => undefined);
      },
      subscribe: (handler) => (receive = handler),
      unsubscribe: () => (receive = undefined),
    };
  }
}
