/** Measuring what is really on the screen. */

import { expect, type Locator, type Page } from "@playwright/test";

/** Runs in the page. Lists whatever scrolls, and any text that is cut or off the screen. */
function faults(mayScroll: boolean) {
  const found: string[] = [];
  const isHidden = (element: Element) =>
    !element.checkVisibility() || element.closest(".unseen, h1, .katex-mathml, option, .overlay");
  const nameOf = (element: Element) => `${element.tagName}.${element.getAttribute("class") ?? ""}`;

  const { scrollWidth, scrollHeight } = document.documentElement;
  if (scrollWidth > innerWidth || (scrollHeight > innerHeight && !mayScroll))
    found.push("the page scrolls");
  for (const element of document.querySelectorAll("main :not(svg *, .katex *, select, input)")) {
    if (isHidden(element) || !/auto|scroll/.test(getComputedStyle(element).overflow)) continue;
    if (element.scrollWidth > element.clientWidth + 1)
      found.push(`${nameOf(element)} scrolls sideways`);
    if (element.scrollHeight > element.clientHeight + 1 && !mayScroll)
      found.push(`${nameOf(element)} scrolls`);
  }

  const ruler = document.createElement("canvas").getContext("2d");
  for (const field of document.querySelectorAll("main :is(.bar select, .tableau input)")) {
    const { fontSize, fontFamily, fontWeight, paddingLeft } = getComputedStyle(field);
    ruler.font = `${fontWeight} ${fontSize} ${fontFamily}`;
    const shown = field.selectedOptions?.[0]?.text ?? field.value;
    const arrow = field.selectedOptions ? 16 : 0;
    const room = field.clientWidth - 2 * Number.parseFloat(paddingLeft) - arrow;
    if (ruler.measureText(shown).width > room + 1) found.push(`the field "${shown}" is cut`);
  }

  const texts = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
  for (let text = texts.nextNode(); text; text = texts.nextNode()) {
    if (!text.textContent.replace(/\u200b/g, "").trim() || isHidden(text.parentElement)) continue;
    const range = document.createRange();
    range.selectNode(text);
    const textBox = range.getBoundingClientRect();
    const slack = 0.2 * textBox.height;
    const isWithin = (box: DOMRect) =>
      textBox.left >= box.left - 1 &&
      textBox.right <= box.right + 1 &&
      (mayScroll || (textBox.top >= box.top - slack && textBox.bottom <= box.bottom + slack));
    const boxes = [new DOMRect(0, 0, innerWidth, innerHeight)];
    for (let around = text.parentElement; around; around = around.parentElement) {
      const { display, overflow } = getComputedStyle(around);
      // Such an element has no box of its own.
      if (display === "contents") continue;
      const clips = overflow !== "visible";
      if (clips || around.matches(".lab, .showcase, .controls, button"))
        boxes.push(around.getBoundingClientRect());
    }
    if (!boxes.every(isWithin)) found.push(`"${text.textContent}" is cut`);
  }
  return found;
}

/** Checks that nothing is cut at the side. With `mayScroll`, columns may scroll up and down. */
export async function expectNothingCut(page: Page, where: string, { mayScroll = false } = {}) {
  await expect
    .poll(() => page.evaluate(faults, mayScroll), { message: where, timeout: 5000 })
    .toEqual([]);
}

/** Checks a figure, and returns the share of the screen that it covers. */
export async function expectInView(page: Page, thing: Locator) {
  // A figure may be replaced between the two questions, as when a sweep's first point arrives.
  let box = null;
  while (!box) {
    await expect(thing).toBeInViewport({ ratio: 0.999 });
    box = await thing.boundingBox();
  }
  const screen = page.viewportSize();
  return (box.width * box.height) / (screen.width * screen.height);
}
