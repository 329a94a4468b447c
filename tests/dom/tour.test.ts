/** Who is offered the tour, and how it ends. */

import { expect, test } from "vitest";
import { all, buttons, click, press, text, visit } from "./page";

const isOffered = () => buttons("Take the tour").length > 0;

test("a first visit offers five steps, each at a part of the page, and only once", async () => {
  await visit();
  await click("Take the tour");
  for (const step of [1, 2, 3, 4, 5]) {
    expect(text(".help-card h2")).toContain(`${step} of 5`);
    expect(all("[data-explained]")).toHaveLength(1);
    await click(step < 5 ? "Next" : "Finish");
  }
  expect(all(".help-card, [data-explained]")).toEqual([]);
  await visit();
  expect(isOffered()).toBe(false);
});

test.each([
  ["Esc", () => press("Escape")],
  ["its button", () => click("Dismiss the tour")],
])("%s dismisses the offer for good, and Help still has the tour", async (_, dismiss) => {
  await visit();
  await dismiss();
  expect(isOffered()).toBe(false);
  await visit();
  expect(isOffered()).toBe(false);

  await click("Help");
  await click("Take the tour");
  expect(text(".help-card h2")).toContain("1 of 5");
  await press("Escape");
  expect(all(".help-card")).toEqual([]);
});

test("a link, a lesson, an embed and projector mode never show it", async () => {
  for (const address of ["#scene=square&mesh.h=0.3", "#lesson=refine", "?embed"]) {
    await visit(address);
    expect(isOffered(), address).toBe(false);
  }
  await visit();
  expect(isOffered()).toBe(true);
  await click("Take the tour");
  await press("p");
  await click("Help");
  expect([isOffered(), all(".help-card").length]).toEqual([false, 0]);
});
