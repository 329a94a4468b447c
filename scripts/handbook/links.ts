/** What a link in the Markdown points to. Each is written as a path that also works on GitHub. */

import { posix } from "node:path";
import { deflateRawSync } from "node:zlib";
import { flatten, namedBlocks, type Page } from "./markdown.ts";

export interface Target {
  /**
   * `page` is Markdown and `picture` any other file in `docs/`; `simulator` is the project's
   * `index.html`; `source` is anything else in the project.
   */
  kind: "page" | "picture" | "simulator" | "source" | "outside";
  /** Relative to `docs/` for a page or a picture, and otherwise to the project. */
  path: string;
  /** With its `#`, or empty. */
  hash: string;
}

/** Resolves `href` as it is written in the page at `from`, which is relative to `docs/`. */
export function targetOf(from: string, href: string): Target {
  if (/^[a-z]+:/.test(href)) return { kind: "outside", path: href, hash: "" };
  const [, file = "", hash = ""] = /^([^#]*)(.*)$/.exec(href) ?? [];
  const path = posix.join("docs", file ? posix.join(posix.dirname(from), file) : from);
  if (path === "index.html") return { kind: "simulator", path, hash };
  if (!path.startsWith("docs/")) return { kind: "source", path, hash };
  return {
    kind: path.endsWith(".md") ? "page" : "picture",
    path: posix.relative("docs", path),
    hash,
  };
}

/** What follows the simulator's address. `#trough.json` stands for the page's code block of that name. */
export function simulatorHash(page: Page, hash: string): string {
  if (!/^#[\w-]+\.json$/.test(hash)) return hash;
  const scene = namedBlocks(page).get(hash.slice(1));
  if (!scene) throw new Error(`docs/${page.path} has no code block named ${hash.slice(1)}.`);
  const packed = deflateRawSync(JSON.stringify(JSON.parse(scene))).toString("base64url");
  return `#version=1&packed=${packed}`;
}

/** Where each of a page's links and pictures points. */
export function targetsOf(page: Page): Target[] {
  return flatten(page.tokens).flatMap((token) => {
    const href = token.attrGet("href") ?? token.attrGet("src");
    return href === null ? [] : [targetOf(page.path, href)];
  });
}
