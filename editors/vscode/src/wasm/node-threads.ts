// Starts workers in Node.js.

import { Worker } from "node:worker_threads";
import type { StartThread } from "./messages";

/** In MiB. It is address space: only what a query uses becomes memory. */
const STACK = 128;

/** `script` is the path of the bundle of `node-worker.ts`. */
export function nodeThreads(script: string): StartThread {
  return (listen) => {
    const worker = new Worker(script, { resourceLimits: { stackSizeMb: STACK } });
    worker.on("message", listen);
    worker.on("error", ({ message }) => {
      listen({ type: "died", death: message });
    });
    return {
      post: (message) => {
        worker.postMessage(message);
      },
      end: () => void worker.terminate(),
    };
  };
}
