// Connects the language client to the WebAssembly server.

import * as vscode from "vscode";
import {
  AbstractMessageReader,
  AbstractMessageWriter,
  type DataCallback,
  type Message,
  type MessageTransports,
} from "vscode-languageclient";
import { FileMirror } from "./files";
import type { StartThread } from "./wasm/messages";
import { WasmServer } from "./wasm/server";

class Reader extends AbstractMessageReader {
  readonly messages = new vscode.EventEmitter<Message>();

  listen(callback: DataCallback): vscode.Disposable {
    return this.messages.event(callback);
  }

  close(): void {
    this.fireClose();
  }
}

class Writer extends AbstractMessageWriter {
  constructor(
    private readonly server: WasmServer,
    readonly end: () => void,
  ) {
    super();
  }

  write(message: Message): Promise<void> {
    this.server.send(JSON.stringify(message));
    return Promise.resolve();
  }

  override dispose(): void {
    this.end();
    super.dispose();
  }
}

function connect(module: WebAssembly.Module, threads: StartThread, log: vscode.LogOutputChannel): MessageTransports {
  const reader = new Reader();
  const files = new FileMirror((uri, content) => {
    server.setFile(uri, content);
  });
  const server: WasmServer = new WasmServer(module, threads, {
    message: (json) => {
      reader.messages.fire(JSON.parse(json) as Message);
    },
    read: (uri) => {
      files.follow(uri);
    },
    died: (death) => {
      log.error(`The WebAssembly server died: ${death}`);
      reader.close();
    },
  });
  const writer = new Writer(server, () => {
    files.dispose();
    server.stop();
  });
  return { reader, writer };
}

/** What starts the WebAssembly server, if this package has one. */
export async function wasmTransports(
  extension: vscode.Uri,
  threads: StartThread,
  log: vscode.LogOutputChannel,
): Promise<(() => Promise<MessageTransports>) | undefined> {
  try {
    const bytes = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(extension, "server", "fo.wasm"));
    const module = await WebAssembly.compile(new Uint8Array(bytes));
    log.info(`Using the WebAssembly server in ${typeof process === "undefined" ? "the browser" : "Node.js"}.`);
    return () => Promise.resolve(connect(module, threads, log));
  } catch (error) {
    log.info(`There is no WebAssembly server: ${String(error)}`);
    return undefined;
  }
}
