/** Renders a page's Markdown as HTML, with links that work on the site. */

import { statSync } from "node:fs";
import { join } from "node:path";
import type { Token } from "markdown-it";
import { root } from "../shell.ts";
import { simulatorHash, targetOf } from "./links.ts";
import { createMarkdown, escapeHtml, fileNameOf, type Page } from "./markdown.ts";
import { pageUrl, relativeUrl } from "./sources.ts";

/** Where the site shows a source file, relative to `handbook/`. A hosted site has no repository beside it. */
export const listingUrl = (path: string): string => `source/${path}.html`;

export const isFile = (path: string): boolean => statSync(join(root, path)).isFile();

/** A link's address on the site. A folder of the project has none. */
function siteUrl(page: Page, href: string): string | undefined {
  const { kind, path, hash } = targetOf(page.path, href);
  const fromPage = (url: string): string => relativeUrl(page.path, url);
  if (kind === "outside") return path;
  if (kind === "simulator") return fromPage("../") + simulatorHash(page, hash);
  if (kind === "source") return isFile(path) ? fromPage(listingUrl(path)) : undefined;
  return fromPage(pageUrl(path)) + hash;
}

/** The bar over a named code block, from which to save it or, if it is a scene, to open it. */
function fileBar(page: Page, name: string, text: string): string {
  const save = `<a download="${name}" href="data:text/plain;charset=utf-8,${encodeURIComponent(text)}">Save</a>`;
  if (!name.endsWith(".json")) return `<code>${name}</code>${save}`;
  const url = relativeUrl(page.path, "../") + simulatorHash(page, `#${name}`);
  return `<code>${name}</code><a href="${escapeHtml(url)}">Open in the simulator</a>${save}`;
}

export function renderArticle(page: Page): string {
  const markdown = createMarkdown();
  const { rules } = markdown.renderer;
  const urlOf = (token: Token, attribute: string): string | undefined =>
    siteUrl(page, token.attrGet(attribute) ?? "");
  const { math_block: displayed } = rules;

  rules.link_open = (tokens, at) => {
    const url = urlOf(tokens[at] as Token, "href");
    return url === undefined ? "<a>" : `<a href="${escapeHtml(url)}">`;
  };
  rules.image = (tokens, at) => {
    const image = tokens[at] as Token;
    return `<img src="${urlOf(image, "src")}" alt="${escapeHtml(image.content)}">`;
  };
  // Whatever may scroll sideways on a phone takes the focus, so that keys can scroll it.
  rules.table_open = () => '<div class="scrolls" tabindex="0"><table>';
  rules.table_close = () => "</table></div>";
  rules.math_block = (...rest) => `<div class="scrolls" tabindex="0">${displayed?.(...rest)}</div>`;
  rules.fence = (tokens, at) => {
    const fence = tokens[at] as Token;
    const code = `<pre tabindex="0"><code>${escapeHtml(fence.content)}</code></pre>`;
    const name = fileNameOf(fence);
    if (!name) return code;
    return `<figure><figcaption>${fileBar(page, name, fence.content)}</figcaption>${code}</figure>`;
  };
  return markdown.renderer.render(page.tokens, markdown.options, {});
}
