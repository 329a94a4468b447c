import katex from "katex";
import { expect, test, vi } from "vitest";
import { parse } from "../../../scripts/handbook/markdown";
import { pageUrl, readSources } from "../../../scripts/handbook/sources";
import { METHODS } from "../../generated/methods";
import { HANDBOOK, handbookUrl } from "../handbook";
import { hasName } from "../subjects";
import { TOPICS } from ".";

vi.hoisted(() => vi.stubGlobal("matchMedia", () => ({ matches: false })));

test("every link leads to a page and a heading that the handbook has", () => {
  const addresses = readSources()
    .map(parse)
    .flatMap(({ path, sections }) =>
      ["", ...sections.map(({ anchor }) => `#${anchor}`)].map(
        (hash) => HANDBOOK + pageUrl(path) + hash,
      ),
    );
  const links = new Set(TOPICS.map(({ link }) => handbookUrl(link)));
  expect([...links].filter((link) => !addresses.includes(link))).toEqual([]);
});

test("every formula can be typeset", () => {
  for (const { title, text, formula } of TOPICS) {
    const inline = text.split("$").filter((_, k) => k % 2);
    for (const tex of [formula ?? "", ...inline])
      expect(() => katex.renderToString(tex), title).not.toThrow();
  }
});

test("every setting in the lab's catalogue has a topic, whatever must be chosen to show it", () => {
  const labels = METHODS.flatMap(({ controls }) => controls.map(({ label }) => label));
  const named = TOPICS.filter(({ selector }) => !selector);
  expect(labels.filter((label) => !named.some((topic) => hasName(topic, label)))).toEqual([]);
});
