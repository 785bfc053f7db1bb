// Starts workers in a browser.

import type { FromWorker, StartThread } from "./messages";

/** `script` is the address of the bundle of `browser-worker.ts`. */
export function browserThreads(script: string): StartThread {
  return (listen) => {
    const worker = new Worker(script);
    worker.onmessage = (event: MessageEvent<FromWorker>) => {
      listen(event.data);
    };
    worker.onerror = ({ message }) => {
      listen({ type: "died", death: message || "a worker did not start" });
    };
    return {
      post: (message) => {
        worker.postMessage(message);
      },
      end: () => {
        worker.terminate();
      },
    };
  };
}
