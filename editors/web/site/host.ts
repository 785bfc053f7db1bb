// A static host on this machine, for trying the site and for its tests.

import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import sirv from "sirv";

/** Serves `folder`, and gives its address. With port 0 the system chooses one. */
export async function host(folder: string, port: number): Promise<{ server: Server; address: string }> {
  const server = createServer(sirv(folder, { dev: true })).listen(port, "127.0.0.1");
  await once(server, "listening");
  return { server, address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/` };
}
