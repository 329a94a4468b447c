/** The handbook's one stylesheet: the simulator's colours and type, KaTeX's rules, and its own. */

import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { root } from "../shell.ts";

/** Gives a font's address, relative to `handbook/`, from its path in the project. */
export type FontUrl = (path: string) => string;

const read = (path: string): string => readFileSync(join(root, path), "utf8");

export function stylesheet(fontUrl: FontUrl): string {
  const withFonts = (css: string, folder: string): string =>
    css
      .replace(/,url\([^)]+\.(woff|ttf)\) format\("\w+"\)/g, "")
      .replace(
        /url\("?([^)"]+\.woff2)"?\)/g,
        (_, font) => `url("${fontUrl(posix.join(folder, font))}")`,
      );
  return [
    withFonts(read("web/styles/base.css"), "node_modules"),
    withFonts(read("node_modules/katex/dist/katex.min.css"), "node_modules/katex/dist"),
    read("scripts/handbook/handbook.css"),
  ].join("\n");
}
