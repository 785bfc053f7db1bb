// Starts, restarts and stops the language server, and passes on what it reports.

import * as vscode from "vscode";
import { type BaseLanguageClient, type LanguageClientOptions, type Middleware, State } from "vscode-languageclient";
import type { QueryPosition, Status } from "./protocol";
import { traceChannel } from "./trace";

export type Health = "starting" | "running" | "stopped";

/** Makes a client for the best server that runs here, if any does. */
export type Launch = (
  options: LanguageClientOptions,
  log: vscode.LogOutputChannel,
) => Promise<BaseLanguageClient | undefined>;

export function isFo(editor: vscode.TextEditor | undefined): editor is vscode.TextEditor {
  return editor?.document.languageId === "fo";
}

export function cursorOf(editor: vscode.TextEditor): QueryPosition {
  const { line, character } = editor.selection.active;
  return { textDocument: { uri: editor.document.uri.toString() }, position: { line, character } };
}

function settings(): object {
  return vscode.workspace.getConfiguration().get<object>("fo") ?? {};
}

export class Server implements vscode.Disposable {
  readonly log = vscode.window.createOutputChannel("fo", { log: true });
  health: Health = "starting";
  private client: BaseLanguageClient | undefined;
  private restarting: Promise<void> = Promise.resolve();
  private readonly statuses = new Map<string, Status>();
  private readonly forgetting = vscode.workspace.onDidCloseTextDocument(({ uri }) =>
    this.statuses.delete(uri.toString()),
  );
  private readonly healthChanged = new vscode.EventEmitter<void>();
  private readonly statusArrived = new vscode.EventEmitter<Status>();
  readonly onHealth = this.healthChanged.event;
  readonly onStatus = this.statusArrived.event;

  constructor(
    private readonly launch: Launch,
    private readonly middleware: Middleware,
  ) {}

  /** Restarts wait for each other, so there is never a second server. */
  restart(): Promise<void> {
    this.restarting = this.restarting.then(async () => {
      await this.stop();
      await this.start();
    });
    return this.restarting;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((error: unknown) => {
      this.log.warn(`The server did not stop cleanly: ${String(error)}`);
    });
  }

  async request<Result>(method: string, params: object, signal?: AbortSignal): Promise<Result> {
    if (this.client === undefined || this.health !== "running") {
      throw new Error("The fo server is not running.");
    }
    const cancellation = new vscode.CancellationTokenSource();
    signal?.addEventListener("abort", () => {
      cancellation.cancel();
    });
    return this.client.sendRequest<Result>(method, params, cancellation.token);
  }

  statusOf(document: vscode.TextDocument): Status | undefined {
    return this.statuses.get(document.uri.toString());
  }

  /** Tells the server which queries to solve first. */
  reportVisible(editor: vscode.TextEditor): void {
    if (isFo(editor)) {
      const ranges = editor.visibleRanges.map((range) => this.client?.code2ProtocolConverter.asRange(range));
      this.notify("fo/visibleRanges", { textDocument: cursorOf(editor).textDocument, ranges });
    }
  }

  reportSettings(): void {
    this.notify("workspace/didChangeConfiguration", { settings: { fo: settings() } });
  }

  dispose(): void {
    vscode.Disposable.from(this.forgetting, this.healthChanged, this.statusArrived, this.log).dispose();
  }

  private notify(method: string, params: object): void {
    if (this.health === "running") {
      void this.client?.sendNotification(method, params);
    }
  }

  private setHealth(health: Health): void {
    this.health = health;
    this.statuses.clear();
    this.healthChanged.fire();
  }

  private async start(): Promise<void> {
    this.setHealth("starting");
    const options = {
      documentSelector: [{ language: "fo" }],
      outputChannel: this.log,
      traceOutputChannel: traceChannel(this.log),
      initializationOptions: () => ({ ...settings(), statusNotifications: true }),
      middleware: this.middleware,
    };
    const client = await this.launch(options, this.log);
    if (client === undefined) {
      this.setHealth("stopped");
      void this.advise();
      return;
    }
    this.client = client;
    client.onNotification("fo/status", (status: Status) => {
      this.statuses.set(vscode.Uri.parse(status.uri).toString(), status);
      this.statusArrived.fire(status);
    });
    client.onDidChangeState(({ newState }) => {
      this.setHealth(newState === State.Running ? "running" : newState === State.Starting ? "starting" : "stopped");
    });
    try {
      await client.start();
      vscode.window.visibleTextEditors.forEach((editor) => {
        this.reportVisible(editor);
      });
    } catch (error) {
      this.log.error(`The server did not start: ${String(error)}`);
      this.setHealth("stopped");
    }
  }

  private async advise(): Promise<void> {
    const answer = await vscode.window.showErrorMessage(
      "No fo server runs on this machine. In a copy of the fo repository, run `cargo install --locked --path crates/cli`. " +
        "If that does not put `fo` on the PATH, set fo.server.path. Then run “fo: Restart Server”.",
      "Open Settings",
      "Show Log",
    );
    if (answer === "Open Settings") {
      await vscode.commands.executeCommand("workbench.action.openSettings", "fo.server.path");
    } else if (answer === "Show Log") {
      this.log.show();
    }
  }
}
