/** The index that the simulator's search fetches, as `handbook/search.json`. */

import { type Page, plainText } from "./markdown.ts";
import { pageUrl } from "./sources.ts";

const EXCERPT_LENGTH = 300;

export interface SearchEntry {
  /** The heading. */
  title: string;
  /** The title of the page that holds it. */
  page: string;
  /** Relative to `handbook/`. A page's own title has no anchor. */
  url: string;
  /** The start of the section, as plain text. */
  text: string;
}

function excerpt(text: string): string {
  if (text.length <= EXCERPT_LENGTH) return text;
  return `${text.slice(0, text.lastIndexOf(" ", EXCERPT_LENGTH))}…`;
}

/** An entry for every page, and for every heading in it. */
export function searchIndex(pages: Page[]): SearchEntry[] {
  return pages.flatMap((page) =>
    page.sections.map(({ level, anchor, title, body }) => ({
      title,
      page: page.title,
      url: pageUrl(page.path) + (level === 1 ? "" : `#${anchor}`),
      text: excerpt(plainText(body)),
    })),
  );
}
