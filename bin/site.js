// @ts-check
/** Answers requests for the built site, and tells the lecturer's own page where the room can reach it. */

import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { finished } from "node:stream";
import sirv from "sirv";

const PAGES = new Map([
  ["/", "index.html"],
  ["/index.html", "index.html"],
  ["/curlscope.html", "curlscope.html"],
]);
const LOOPBACK = /^(::1$|(::ffff:)?127\.)/;

/**
 * `web/share/room.ts` reads the tag. As it is in the page, the page need ask no host for it.
 * @param {string} page
 * @param {import("./addresses.js").RoomHost[]} hosts
 */
function withHosts(page, hosts) {
  const content = encodeURIComponent(JSON.stringify(hosts));
  return page.replace("</head>", `<meta name="room-hosts" content="${content}" /></head>`);
}

/**
 * Ends a file's stream and its response together. sirv only pipes the one to the other, which
 * leaves the file open if the download is abandoned, and throws if the file cannot be read.
 * @param {import("node:stream").Readable} file
 * @param {import("node:http").ServerResponse} response
 */
function endTogether(file, response) {
  file.on("error", () => response.destroy());
  finished(response, () => file.destroy());
}

/**
 * @param {string} folder
 * @param {() => import("./addresses.js").RoomHost[]} findHosts
 * @returns {import("node:http").RequestListener}
 */
export function serveSite(folder, findHosts) {
  const serveFile = sirv(folder, { dev: true, etag: true });
  /** @type {(...exchange: Parameters<import("node:http").RequestListener>) => Promise<void>} */
  const answer = async (request, response) => {
    const name = PAGES.get(request.url?.split("?")[0] ?? "");
    // Another device has an address that works, and no need to learn the others.
    const isOwn = LOOPBACK.test(request.socket.remoteAddress ?? "");
    const hosts = name && isOwn ? findHosts() : [];
    const page =
      name && hosts.length > 0 && (await readFile(join(folder, name), "utf8").catch(() => ""));
    if (!page) return serveFile(request, response);

    response.writeHead(200, {
      "Content-Type": "text/html; charset=utf-8",
      "Cache-Control": "no-cache",
    });
    response.end(withHosts(page, hosts));
  };

  return (request, response) => {
    response.once("pipe", (file) => endTogether(file, response));
    answer(request, response).catch((error) => {
      console.error(`Cannot answer a request: ${error.message}`);
      if (response.headersSent) response.destroy();
      else response.writeHead(500).end();
    });
  };
}
