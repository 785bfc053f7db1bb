// The script of a worker in a browser.

import { serve } from "./instance";
import type { ToWorker } from "./messages";

const receive = serve((message) => {
  self.postMessage(message);
});
self.onmessage = (event: MessageEvent<ToWorker>) => {
  receive(event.data);
};
