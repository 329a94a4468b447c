/** The built site on a free port of this machine, for the tools that drive it. */

import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import sirv from "sirv";
import { root } from "./shell";

export async function serveSite(): Promise<string> {
  const server = createServer(sirv(join(root, "dist"), { dev: true })).unref();
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}
