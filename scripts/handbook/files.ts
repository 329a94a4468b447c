/** Turns `docs/` into every file of the site's `handbook/` folder. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../shell.ts";
import { isFile, listingUrl, renderArticle } from "./article.ts";
import { chaptersOf } from "./contents.ts";
import { type Article, layOut } from "./layout.ts";
import { targetsOf } from "./links.ts";
import { escapeHtml, type Page, parse } from "./markdown.ts";
import { searchIndex } from "./search.ts";
import { CONTENTS, DOCS, docsFiles, pageUrl, readSources } from "./sources.ts";
import { type FontUrl, stylesheet } from "./stylesheet.ts";

function articleOf(page: Page): Article {
  const { path, title, sections } = page;
  return { url: pageUrl(path), title, sections, html: renderArticle(page) };
}

/** The project's files that some page links to. */
function linkedSourceFiles(pages: Page[]): string[] {
  const paths = pages
    .flatMap(targetsOf)
    .filter(({ kind, path }) => kind === "source" && isFile(path))
    .map(({ path }) => path);
  return [...new Set(paths)];
}

function listingOf(path: string): Article {
  const code = escapeHtml(readFileSync(join(root, path), "utf8"));
  const html = `<h1>${escapeHtml(path)}</h1><pre tabindex="0"><code>${code}</code></pre>`;
  return { url: listingUrl(path), title: path, sections: [], html };
}

/** The contents of each file, by its address relative to `handbook/`. */
export function handbookFiles(fontUrl: FontUrl): Map<string, string | Buffer> {
  const pages = readSources().map(parse);
  const chapters = chaptersOf(pages.find(({ path }) => path === CONTENTS) as Page);
  const articles = [...pages.map(articleOf), ...linkedSourceFiles(pages).map(listingOf)];

  const files = new Map<string, string | Buffer>();
  for (const article of articles) files.set(article.url, layOut(article, chapters));
  for (const path of docsFiles(/\.(png|webp)$/)) files.set(path, readFileSync(join(DOCS, path)));
  files.set("handbook.css", stylesheet(fontUrl));
  files.set("search.json", JSON.stringify(searchIndex(pages)));
  return files;
}
