/** What a link in the Markdown points to. Each is written as a path that also works on GitHub. */

import { posix } from "node:path";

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
