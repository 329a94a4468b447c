/** The handbook's links, anchors, pictures, navigation and search index. */

import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { chaptersOf } from "../../scripts/handbook/contents";
import { handbookFigures } from "../../scripts/handbook/figures";
import { handbookFiles } from "../../scripts/handbook/files";
import { targetsOf } from "../../scripts/handbook/links";
import { flatten, parse } from "../../scripts/handbook/markdown";
import { POSES } from "../../scripts/handbook/poses";
import { searchIndex } from "../../scripts/handbook/search";
import { CONTENTS, docsFiles, readSources } from "../../scripts/handbook/sources";

/** Every picture is stored for use offline, so each is kept small. */
const MAX_PICTURE_BYTES = 120_000;

const pages = readSources().map(parse);
const site = handbookFiles((path) => path);

/** Whether an address, relative to `handbook/`, is of a built file and of a heading in it. */
function isOnSite(url: string): boolean {
  const [path, anchor] = url.split("#");
  const file = site.get(path)?.toString();
  return file !== undefined && (!anchor || file.includes(` id="${decodeURIComponent(anchor)}"`));
}

test("every link and picture in the built pages leads to a file and an anchor of the site", () => {
  const urls = [...site]
    .filter(([url]) => url.endsWith(".html"))
    .flatMap(([from, html]) =>
      [...`${html}`.matchAll(/ (?:href|src)="(?!data:|https:)([^"]*)"/g)].map(([, href]) => ({
        from,
        to: href.startsWith("#") ? from + href : posix.join(posix.dirname(from), href),
      })),
    );
  expect(urls.length).toBeGreaterThan(1000);
  const isSimulator = (url: string) => /^\.\.\/(#|$)/.test(url);
  expect(urls.filter(({ to }) => !isSimulator(to) && !isOnSite(to))).toEqual([]);
});

test("the project's own README and CONTRIBUTING link to files and headings that exist", () => {
  const targets = ["README.md", "CONTRIBUTING.md"].flatMap((name) =>
    targetsOf(parse({ path: `../${name}`, markdown: readFileSync(name, "utf8") })),
  );
  const dead = targets.filter(({ kind, path, hash }) => {
    if (kind !== "page") return kind === "source" && !existsSync(path);
    const sections = pages.find((page) => page.path === path)?.sections ?? [];
    return !sections.some(({ anchor }) => !hash || hash === `#${anchor}`);
  });
  expect(targets.length).toBeGreaterThan(10);
  expect(dead).toEqual([]);
});

test("the course plan links to every lesson and exercise, and no page to a lesson or step that is missing", () => {
  const steps = new Map(
    ["lessons", "exercises", "sheets"].flatMap((folder) =>
      readdirSync(folder).map((file) => [
        (folder === "sheets" ? "homework-" : "") + file.replace(/^\d+-|\.json$/g, ""),
        JSON.parse(readFileSync(`${folder}/${file}`, "utf8")).steps.length,
      ]),
    ),
  );
  const links = pages.flatMap((page) =>
    targetsOf(page)
      .filter(({ hash }) => hash.startsWith("#lesson="))
      .map(({ hash }) => ({
        page: page.path,
        ...Object.fromEntries(new URLSearchParams(hash.slice(1))),
      })),
  );
  expect(links.filter(({ lesson, step }) => !(Number(step) <= steps.get(lesson)))).toEqual([]);
  const planned = links.filter(({ page }) => page === "course.md").map(({ lesson }) => lesson);
  expect(new Set(planned)).toEqual(new Set(steps.keys()));
});

test("the navigation lists every page once", () => {
  const chapters = chaptersOf(pages.find(({ path }) => path === CONTENTS));
  const listed = chapters.flatMap(({ entries }) => entries.map(({ path }) => path));
  expect([CONTENTS, ...listed].sort()).toEqual(pages.map(({ path }) => path));
});

test("every picture is small, is described, and is in a figure that opens its scene", () => {
  const figures = handbookFigures();
  expect(figures.length).toBeGreaterThanOrEqual(12);
  expect(figures.map(({ path }) => path).sort()).toEqual(docsFiles(/^pictures\/./));
  expect(figures.filter(({ path }) => statSync(`docs/${path}`).size > MAX_PICTURE_BYTES)).toEqual(
    [],
  );
  expect(figures.map(({ name }) => name)).toEqual(expect.arrayContaining(Object.keys(POSES)));
  const images = pages
    .flatMap(({ tokens }) => flatten(tokens))
    .filter(({ type }) => type === "image");
  expect(images.filter(({ content }) => !content)).toEqual([]);
});

test("every control that is named in bold is among the page's words", () => {
  const words = readdirSync("web", { recursive: true, encoding: "utf8" })
    .filter((path) => /(?<!\.test)\.(tsx?|json)$/.test(path))
    .map((path) => readFileSync(`web/${path}`, "utf8"))
    .join();
  const guides = pages.filter(({ path }) => /^(start|how-to|methods)\/|^lecturers/.test(path));
  const names = guides
    .flatMap(({ tokens }) => flatten(tokens))
    .filter(
      (token, at, all) => all[at - 1]?.type === "strong_open" && /^[A-Z+]/.test(token.content),
    )
    // The page adds a corner's number and an axis to a field's name.
    .map(({ content }) => content.replace(/( \d)?( [xy])?$/, ""));
  expect(names.length).toBeGreaterThan(100);
  expect(names.filter((name) => !words.includes(name))).toEqual([]);
});

test("formulas are typeset, and have no backslash before punctuation, which GitHub drops", () => {
  const tokens = pages.flatMap((page) => flatten(page.tokens));
  const matching = (type: RegExp, content: RegExp) =>
    tokens
      .filter((token) => type.test(token.type) && content.test(token.content))
      .map((token) => token.content);
  expect(matching(/^math_/, /\\[^a-zA-Z ]|\*/)).toEqual([]);
  expect(matching(/^text$/, /\$/)).toEqual([]);
  expect(site.get("methods/fvtd.html")).toContain('class="katex-display"');
});

test("the search index has each heading, with GitHub's anchor and its first words", () => {
  const markdown = `# A page\n\nAbout **it**.\n\n## Yee's scheme (2D)\n\nWith $\\beta = 1$ & \`dt\`.\n\n## Long\n\n${"word ".repeat(99)}\n\n## Long`;
  expect(searchIndex([parse({ path: "methods/a.md", markdown })])).toEqual(
    [
      { title: "A page", url: "methods/a.html", text: "About it." },
      { title: "Yee's scheme (2D)", url: "methods/a.html#yees-scheme-2d", text: "With β=1 & dt." },
      { title: "Long", url: "methods/a.html#long", text: `${"word ".repeat(60).trim()}…` },
      { title: "Long", url: "methods/a.html#long-1", text: "" },
    ].map((entry) => ({ ...entry, page: "A page" })),
  );
  const built = JSON.parse(`${site.get("search.json")}`);
  expect(built.length).toBeGreaterThan(pages.length);
  expect(built.filter(({ url }) => !isOnSite(url))).toEqual([]);
});
