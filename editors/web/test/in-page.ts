// Runs in a page of the site, and starts its WebAssembly server for a client of the tests' own.

import { browserThreads } from "../../vscode/src/wasm/browser-threads";
import { WasmServer } from "../../vscode/src/wasm/server";
import { Client } from "./solving";

export async function connect(): Promise<Client> {
  const client = new Client((message) => {
    server.send(JSON.stringify(message));
  });
  const server: WasmServer = new WasmServer(
    await WebAssembly.compileStreaming(fetch("fo.wasm")),
    browserThreads("worker.js"),
    {
      message: (json) => {
        client.receive(JSON.parse(json) as object);
      },
      read: () => undefined,
      died: (death) => {
        throw new Error(`the server died: ${death}`);
      },
    },
  );
  await client.initialize();
  return client;
}
