// The script of a worker in Node.js.

import { parentPort } from "node:worker_threads";
import { serve } from "./instance";

parentPort?.on(
  "message",
  serve((message) => {
    parentPort?.postMessage(message);
  }),
);
