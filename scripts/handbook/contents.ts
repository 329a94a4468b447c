/** The handbook's chapters, read from its front page so that the two cannot differ. */

import { targetOf } from "./links.ts";
import { type Page, plainText } from "./markdown.ts";

export interface Entry {
  /** Relative to `docs/`. */
  path: string;
  label: string;
}

export interface Chapter {
  title: string;
  entries: Entry[];
}

/** A chapter is a `##` section, and its entries are the list items that start with a link to a page. */
export function chaptersOf(front: Page): Chapter[] {
  const chapters = front.sections.map(({ title, body }) => ({
    title,
    entries: body.flatMap((token, at): Entry[] => {
      const [link, ...rest] = token.children ?? [];
      if (body[at - 2]?.type !== "list_item_open" || link?.type !== "link_open") return [];
      const { kind, path } = targetOf(front.path, link.attrGet("href") ?? "");
      const end = rest.findIndex(({ type }) => type === "link_close");
      return kind === "page" ? [{ path, label: plainText(rest.slice(0, end)) }] : [];
    }),
  }));
  return chapters.filter(({ entries }) => entries.length > 0);
}
