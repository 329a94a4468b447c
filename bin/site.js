// @ts-check
/** Answers requests for the built site, and tells the lecturer's own page where the room can reach it. */

import { readFile } from "node:fs/promises";
import { join } from "node:path";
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
 * @param {string} folder
 * @param {() => import("./addresses.js").RoomHost[]} findHosts
 * @returns {import("node:http").RequestListener}
 */
export function serveSite(folder, findHosts) {
  const serveFile = sirv(folder, { dev: true, etag: true });
  return async (request, response) => {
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
}
