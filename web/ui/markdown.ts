/** Markdown as HTML that is safe to show: no script, no raw HTML, and nothing that is fetched from elsewhere. */

import { tex } from "@mdit/plugin-tex";
import katex from "katex";
import MarkdownIt from "markdown-it";

/** The pictures that a text may show by name, each as a data URL. */
export type Pictures = Record<string, string>;

/** An SVG in an `img` element can neither run a script nor fetch anything. */
const EMBEDDED_PICTURE = /^data:image\/(png|jpeg|gif|webp|svg\+xml)[;,]/i;
const LINK = /^(https?:|mailto:|#)/i;

const render = (formula: string, displayMode: boolean): string =>
  katex.renderToString(formula, {
    displayMode,
    throwOnError: false,
    strict: "ignore",
    maxSize: 10,
  });

const markdown = new MarkdownIt({ html: false }).use(tex, { render });
const { escapeHtml } = markdown.utils;

// The two rules below decide what an address may be, as a picture's may be a bare name.
markdown.validateLink = () => true;

markdown.renderer.rules.link_open = (tokens, k) => {
  const address = tokens[k]?.attrGet("href") ?? "";
  return LINK.test(address)
    ? `<a href="${escapeHtml(address)}" target="_blank" rel="noopener noreferrer">`
    : "<a>";
};

markdown.renderer.rules.image = (tokens, k, _, pictures: Pictures) => {
  const given = tokens[k]?.attrGet("src") ?? "";
  const description = escapeHtml(tokens[k]?.content ?? "");
  const named = Object.keys(pictures).find((name) => markdown.normalizeLink(name) === given);
  const source = (named === undefined ? given : pictures[named]) ?? "";
  return EMBEDDED_PICTURE.test(source)
    ? `<img src="${escapeHtml(source)}" alt="${description}">`
    : `<small class="fault">[${description || "A picture"}: only a picture that is in the lesson can be shown]</small>`;
};

export function markdownToHtml(text: string, pictures: Pictures = {}): string {
  // The parser keeps its own notes in the object that it is given.
  return markdown.renderer.render(markdown.parse(text, {}), markdown.options, pictures);
}
