/** The handbook's Markdown, as it is in `docs/`, and where each file goes on the site. */

import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { root } from "../shell.ts";

export const DOCS = join(root, "docs");

/** The front page, whose lists of links are also the navigation. */
export const CONTENTS = "README.md";

export interface Source {
  /** Relative to `docs/`, such as `methods/fvtd.md`. */
  path: string;
  markdown: string;
}

/** Every file under `docs/` whose name matches, with forward slashes on any system. */
export function docsFiles(pattern: RegExp): string[] {
  return readdirSync(DOCS, { recursive: true, encoding: "utf8" })
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => pattern.test(path))
    .sort();
}

export function readSources(): Source[] {
  return docsFiles(/\.md$/).map((path) => ({
    path,
    markdown: readFileSync(join(DOCS, path), "utf8"),
  }));
}

/** A Markdown file's address, relative to `handbook/`. */
export function pageUrl(path: string): string {
  return path.replace(/(^|\/)README\.md$/, "$1index.md").replace(/\.md$/, ".html");
}

/** The address of `to` as seen from the page at `from`. Both are relative to `handbook/`. */
export function relativeUrl(from: string, to: string): string {
  return "../".repeat(from.split("/").length - 1) + posix.normalize(to);
}
