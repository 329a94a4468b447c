/** The handbook's figures. Each is a picture inside a link to the scene that it shows. */

import { posix } from "node:path";
import { simulatorHash, targetOf } from "./links.ts";
import { flatten, type Page, parse } from "./markdown.ts";
import { readSources } from "./sources.ts";

export interface Figure {
  /** The picture's file name, without its ending. */
  name: string;
  /** The picture, relative to `docs/`. */
  path: string;
  /** The simulator's address for its scene, from the `#`. */
  hash: string;
}

function figuresOf(page: Page): Figure[] {
  return flatten(page.tokens).flatMap((token, at, tokens) => {
    if (token.type !== "image") return [];
    const { path } = targetOf(page.path, token.attrGet("src") ?? "");
    const link = targetOf(page.path, tokens[at - 1]?.attrGet("href") ?? "");
    if (link.kind !== "simulator") throw new Error(`docs/${path} must link to its scene.`);
    return [{ name: posix.parse(path).name, path, hash: simulatorHash(page, link.hash) }];
  });
}

export const handbookFigures = (): Figure[] => readSources().map(parse).flatMap(figuresOf);
