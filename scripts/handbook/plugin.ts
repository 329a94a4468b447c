/** Adds the handbook to the site that Vite builds, and to the one that `npm run dev` serves. */

import { extname, posix } from "node:path";
import type { Plugin } from "vite";
import { handbookFiles } from "./files.ts";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css",
  ".json": "application/json",
  ".png": "image/png",
  ".webp": "image/webp",
};

/** The simulator's own copy of a font, so that a browser fetches and stores each only once. */
function bundledFont(path: string, bundled: string[]): string {
  const { name, ext } = posix.parse(path);
  const file = bundled.find((own) => own.startsWith(`assets/${name}-`) && own.endsWith(ext));
  if (!file) throw new Error(`The handbook needs ${path}, which the page no longer bundles.`);
  return `../${file}`;
}

export const handbook: Plugin = {
  name: "handbook",
  generateBundle(_, bundle) {
    for (const [url, source] of handbookFiles((path) => bundledFont(path, Object.keys(bundle))))
      this.emitFile({ type: "asset", fileName: `handbook/${url}`, source });
  },
  configureServer(server) {
    let files: ReturnType<typeof handbookFiles> | undefined;
    server.watcher.on("all", (_, path) => {
      if (/\.(md|css|png|webp)$/.test(path)) files = undefined;
    });
    server.middlewares.use("/handbook/", (request, response) => {
      files ??= handbookFiles((path) => `../${path}`);
      const url = request.url?.split("?")[0]?.slice(1) || "index.html";
      const file = files.get(url);
      if (file === undefined) response.writeHead(404).end("The handbook has no such page.");
      else response.writeHead(200, { "Content-Type": TYPES[extname(url)] }).end(file);
    });
  },
};
