// @vitest-environment happy-dom

import { expect, test } from "vitest";
import { markdownToHtml } from "./markdown";

const DOT = "data:image/png;base64,iVBORw0KGgo=";

function shown(text, pictures = {}) {
  const box = document.createElement("div");
  box.innerHTML = markdownToHtml(text, pictures);
  return box;
}

test("lists, display formulas and embedded pictures are shown", () => {
  const box = shown(`- $a_1 * b_2 * c$\n- **b**\n\n$$\nx^2\n$$\n\n![One](schéma) ![Two](${DOT})`, {
    schéma: DOT,
  });
  const count = (selector) => box.querySelectorAll(selector).length;
  expect(["li", "strong", "em", ".katex", ".katex-display"].map(count)).toEqual([2, 1, 0, 2, 1]);
  expect([...box.querySelectorAll("img")].map(({ alt, src }) => [alt, src])).toEqual([
    ["One", DOT],
    ["Two", DOT],
  ]);
});

test.each([
  "<script>alert(1)</script>",
  '<img src="x" onerror="alert(1)">',
  "[a](javascript:alert(1)) [b](JaVaScRiPt&#58;alert(1)) <javascript:alert(1)> [c](data:text/html,x)",
  "![a](https://example.invalid/a.png) ![b](//example.invalid/b.png) ![c](c.png) ![d](outside) ![e](constructor)",
  '![" onerror="alert(1)](x)',
  "![a](data:text/html,x)",
  "$\\href{javascript:alert(1)}{a} \\includegraphics{https://example.invalid/a.png}$ $<img src=x onerror=alert(1)> \\oops{$",
])("nothing runs or is fetched in %s", (text) => {
  const box = shown(text, { outside: "https://example.invalid/d.png" });
  expect([...box.querySelectorAll("script, [src], [href], [onerror]")]).toEqual([]);
  expect(box.textContent.trim()).not.toBe("");
});
