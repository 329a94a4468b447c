#!/usr/bin/env node
// @ts-check
/** Serves the built page. It is plain JavaScript, so that the installed package needs no compiler. */

import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import sirv from "sirv";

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

const server = createServer(sirv(site, { dev: true, etag: true }));
server.on("error", (/** @type {NodeJS.ErrnoException} */ error) => {
  if (error.code !== "EADDRINUSE" || asked !== undefined)
    fail(`Cannot serve on ${host}, port ${port}: ${error.message}`);
  server.listen(++port, host);
});
server.listen(port, host, () => {
  const address = server.address();
  console.log(
    `Curlscope is at http://${host === "0.0.0.0" ? "localhost" : host}:${typeof address === "object" ? address?.port : port}/`,
  );
});
