// The two servers behind one interface, and the corpus that they are compared on.

import { spawn } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import * as path from "node:path";
import { buildSync } from "esbuild";
import { StreamMessageReader, StreamMessageWriter } from "vscode-languageserver-protocol/node";
import { required } from "../../vscode/test/browser";
import type { Site } from "./site";
import { Client, type Outcome } from "./solving";

export interface Solver {
  solve(text: string): Promise<Outcome[]>;
  /** As `solve`, without asking for the answers. */
  settle(text: string): Promise<void>;
  /** The processor time that all its threads have taken, in seconds. */
  seconds(): Promise<number>;
  stop(): void;
}

const CORPUS = "../../tests/corpus";

/**
 * A query whose answer never ends is left out, since it takes all the time that it is given. So would the search for
 * the conjuncts to blame for a `false`, so each query is put under two negations, where it has no conjuncts.
 */
function bounded(text: string): string {
  return text.replace(/^.*endless: yes.*$/gm, "").replace(/^(solve (?:\w+: )?)(.*?); \/\/ expect.*$/gm, "$1~~($2);");
}

/** By name. */
export function corpus(): Map<string, string> {
  const names = readdirSync(CORPUS, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".fo"));
  return new Map(names.sort().map((name) => [name, bounded(readFileSync(path.join(CORPUS, name), "utf8"))]));
}

export async function nativeSolver(): Promise<Solver> {
  const server = spawn(required("FO_NATIVE"), ["lsp"], { stdio: ["pipe", "pipe", "inherit"] });
  const writer = new StreamMessageWriter(server.stdin);
  const client = new Client((message) => void writer.write({ jsonrpc: "2.0", ...message }));
  new StreamMessageReader(server.stdout).listen((message) => {
    client.receive(message as object);
  });
  await client.initialize();
  return {
    solve: (text) => client.solve(text),
    settle: async (text) => {
      client.close(await client.open(text));
    },
    seconds: () => {
      // Linux counts user and system time in hundredths of a second.
      const [user, system] = readFileSync(`/proc/${String(server.pid)}/stat`, "utf8")
        .split(" ")
        .slice(13, 15);
      return Promise.resolve((Number(user) + Number(system)) / 100);
    },
    stop: () => server.kill(),
  };
}

export async function wasmSolver(site: Site): Promise<Solver> {
  const { page } = await site.open("NOTICES.txt");
  const { outputFiles } = buildSync({
    entryPoints: ["test/in-page.ts"],
    bundle: true,
    globalName: "inPage",
    write: false,
  });
  const client = await page.evaluateHandle<Client>(`${outputFiles[0]?.text ?? ""}; inPage.connect()`);
  const devTools = await site.browser.newBrowserCDPSession();
  return {
    solve: (text) => client.evaluate((it, sent) => it.solve(sent), text),
    settle: (text) =>
      client.evaluate(async (it, sent) => {
        it.close(await it.open(sent));
      }, text),
    seconds: async () => {
      const { processInfo } = await devTools.send("SystemInfo.getProcessInfo");
      return processInfo.filter(({ type }) => type === "renderer").reduce((sum, { cpuTime }) => sum + cpuTime, 0);
    },
    stop: () => void page.close(),
  };
}
