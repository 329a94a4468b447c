/** Parses a page as GitHub does: tables, TeX between dollar signs, and the same anchors for headings. */

import { tex } from "@mdit/plugin-tex";
import Slugger from "github-slugger";
import katex from "katex";
import MarkdownIt, { type Token } from "markdown-it";
import type { Source } from "./sources.ts";

export function createMarkdown(): MarkdownIt {
  // A formula that does not parse throws, and so fails the build.
  const render = (formula: string, displayMode: boolean): string =>
    katex.renderToString(formula, { displayMode, strict: "error" });
  return new MarkdownIt().use(tex, { render });
}

const parser = createMarkdown();

export const { escapeHtml } = parser.utils;

export interface Section {
  /** 1 for the page's title, 2 for `##`, and so on. */
  level: number;
  anchor: string;
  title: string;
  /** The tokens between this heading and the next of any level. */
  body: Token[];
}

export interface Page {
  path: string;
  title: string;
  tokens: Token[];
  sections: Section[];
}

/** A formula as a search result can show it: `\varepsilon_r` becomes `εr`. */
function plainFormula(formula: string): string {
  return parser.utils.unescapeAll(
    katex
      .renderToString(formula, { output: "mathml" })
      .replace(/<annotation.*<\/annotation>/s, "")
      .replace(/<[^>]+>|\p{Cf}/gu, ""),
  );
}

/** The words of some tokens, without code blocks, displayed formulas or pictures. */
export function plainText(tokens: Token[]): string {
  const wordsOf = (token: Token): string => {
    if (token.type === "inline") return `${token.children?.map(wordsOf).join("")} `;
    if (token.type === "math_inline") return plainFormula(token.content);
    if (token.type === "softbreak") return " ";
    return token.type === "text" || token.type === "code_inline" ? token.content : "";
  };
  return tokens.map(wordsOf).join("").replace(/\s+/g, " ").trim();
}

/** Block tokens, each followed by the inline tokens that it holds. */
export function flatten(tokens: Token[]): Token[] {
  return tokens.flatMap((token) => [token, ...(token.children ?? [])]);
}

export function parse({ path, markdown }: Source): Page {
  const tokens = parser.parse(markdown, {});
  const slugger = new Slugger();
  const starts = tokens.flatMap((token, at) => (token.type === "heading_open" ? [at] : []));
  const sections = starts.map((start, k): Section => {
    const heading = tokens[start] as Token;
    const title = plainText(tokens.slice(start + 1, start + 2));
    const anchor = slugger.slug(title);
    heading.attrSet("id", anchor);
    const body = tokens.slice(start + 3, starts[k + 1]);
    return { level: Number(heading.tag.slice(1)), anchor, title, body };
  });
  if (sections[0]?.level !== 1) throw new Error(`docs/${path} must start with a title.`);
  return { path, title: sections[0].title, tokens, sections };
}

/** The file that a code block stands for, as in ` ```json trough.json `. */
export function fileNameOf(fence: Token): string | undefined {
  return fence.info.split(" ")[1];
}

/** The contents of a page's named code blocks, by name. */
export function namedBlocks(page: Page): Map<string, string> {
  const fences = page.tokens.filter(({ type }) => type === "fence");
  return new Map(
    fences.flatMap((fence) => {
      const name = fileNameOf(fence);
      return name ? [[name, fence.content]] : [];
    }),
  );
}
