/** The HTML round an article: the header, the chapters, the page's headings, and the next page. */

import type { Chapter, Entry } from "./contents.ts";
import { escapeHtml, type Section } from "./markdown.ts";
import { pageUrl, relativeUrl } from "./sources.ts";

export interface Article {
  /** Relative to `handbook/`. */
  url: string;
  title: string;
  html: string;
  sections: Section[];
}

/** Runs before the first paint. It shares the simulator's stored theme, which `web/app/theme.ts` keeps. */
const THEME_SCRIPT = `
const root = document.documentElement;
root.dataset.theme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
try { root.dataset.theme = localStorage.getItem("curlscope-theme") ?? root.dataset.theme; } catch {}
function toggleTheme() {
  root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark";
  try { localStorage.setItem("curlscope-theme", root.dataset.theme); } catch {}
}`;

/** Scrolls the list of pages to the one on show, where that list is a column of its own. */
const NAVIGATION_SCRIPT = `
const pages = document.querySelector("#all-pages");
pages.scrollTop = (pages.querySelector("[aria-current]")?.offsetTop ?? 0) - pages.clientHeight / 2;`;

const LOGO =
  "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 32 32'><path d='M16 3 30 28H16z' fill='#c9453c'/><path d='M16 3 2 28h14z' fill='#3680b9'/><path d='M9 15.5h14L16 28z' fill='#f7f7f7'/></svg>";
const LOGO_URL = `data:image/svg+xml,${encodeURIComponent(LOGO)}`;

function link(from: string, { path, label }: Entry, attributes = ""): string {
  return `<a href="${relativeUrl(from, pageUrl(path))}"${attributes}>${escapeHtml(label)}</a>`;
}

function navigation(url: string, chapters: Chapter[]): string {
  const item = (entry: Entry): string =>
    `<li>${link(url, entry, pageUrl(entry.path) === url ? ' aria-current="page"' : "")}</li>`;
  const lists = chapters.map(
    ({ title, entries }) => `<h2>${escapeHtml(title)}</h2><ul>${entries.map(item).join("")}</ul>`,
  );
  return `<nav id="all-pages" aria-label="Handbook">${lists.join("\n")}</nav>`;
}

function headings(sections: Section[]): string {
  const items = sections
    .filter(({ level }) => level === 2)
    .map(({ anchor, title }) => `<li><a href="#${anchor}">${escapeHtml(title)}</a></li>`);
  if (items.length < 2) return "";
  return `<nav id="this-page" aria-label="On this page"><h2>On this page</h2><ul>${items.join("")}</ul></nav>`;
}

function neighbours(url: string, chapters: Chapter[]): string {
  const entries = chapters.flatMap((chapter) => chapter.entries);
  const at = entries.findIndex(({ path }) => pageUrl(path) === url);
  if (at < 0) return "";
  const [previous, next] = [entries[at - 1], entries[at + 1]];
  return `<footer>${previous ? link(url, previous, ' rel="prev"') : ""}${next ? link(url, next, ' rel="next"') : ""}</footer>`;
}

export function layOut({ url, title, html, sections }: Article, chapters: Chapter[]): string {
  return `<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)} · Curlscope</title>
<link rel="icon" href="${LOGO_URL}">
<link rel="stylesheet" href="${relativeUrl(url, "handbook.css")}">
<script>${THEME_SCRIPT}</script>
</head>
<body>
<header>
<a class="home" href="${relativeUrl(url, "index.html")}"><img src="${LOGO_URL}" alt="">Handbook</a>
<a class="to-pages" href="#all-pages">Contents</a>
<a href="${relativeUrl(url, "../")}">Simulator</a>
<button type="button" onclick="toggleTheme()" aria-label="Light or dark theme">◐</button>
</header>
<main>
${html}
${neighbours(url, chapters)}
</main>
${headings(sections)}
${navigation(url, chapters)}
<script>${NAVIGATION_SCRIPT}</script>
</body>
</html>
`;
}
