#!/usr/bin/env node
// @ts-check
/** Serves the built page. It is plain JavaScript, so that the installed package needs no compiler. */

import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { networkInterfaces } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { bracketed, isWildcard, roomHosts } from "./addresses.js";
import { serveSite } from "./site.js";

const USAGE =
  "usage: curlscope-serve [--port 5173] [--host 127.0.0.1]\nUse --host 0.0.0.0 to let the room connect.";
const site = resolve(import.meta.dirname, "../dist");

/** @type {(message: string) => never} */
const fail = (message) => {
  console.error(message);
  process.exit(2);
};

/** @returns {{ port?: string, host: string, help?: boolean }} */
function options() {
  try {
    return parseArgs({
      options: {
        port: { type: "string" },
        host: { type: "string", default: "127.0.0.1" },
        help: { type: "boolean", short: "h" },
      },
    }).values;
  } catch (error) {
    return fail(`${error instanceof Error ? error.message : error}\n${USAGE}`);
  }
}

const { port: asked = process.env.PORT, host, help } = options();
let port = Number(asked ?? 5173);
if (help) {
  console.log(USAGE);
  process.exit(0);
}
if (!Number.isInteger(port) || port < 0 || port > 65535)
  fail(`The port must be a number from 0 to 65535, not "${asked}".`);
if (!existsSync(resolve(site, "index.html")))
  fail("The page has not been built. In a checkout, run: npm run build");

// It is asked each time, as a laptop may join the room's network after the server starts.
const hosts = () => roomHosts(host, networkInterfaces());

/** @param {number} actual The port in use. */
function announce(actual) {
  console.log(
    `Curlscope is at http://${isWildcard(host) ? "localhost" : bracketed(host)}:${actual}/`,
  );
  if (!isWildcard(host)) return;

  const found = hosts();
  console.log(
    found.length > 0 ? "The room can reach it at:" : "This computer is on no network yet.",
  );
  for (const own of found) console.log(`  http://${own.host}:${actual}/  (${own.network})`);
}

const server = createServer(serveSite(site, hosts));
server.on("error", (/** @type {NodeJS.ErrnoException} */ error) => {
  if (server.listening) console.error(`Cannot accept a connection: ${error.message}`);
  else if (error.code === "EADDRINUSE" && asked === undefined) server.listen(++port, host);
  else fail(`Cannot serve on ${host}, port ${port}: ${error.message}`);
});
server.listen(port, host, () => {
  const address = server.address();
  announce(address && typeof address === "object" ? address.port : port);
});
