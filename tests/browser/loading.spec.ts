/** What shows while the page's script, styles and modules are still on their way. */

import { readFileSync } from "node:fs";
import { expect, type Page } from "@playwright/test";
import { test } from "./page";

/** At 1.6 Mbit/s these take 0.15 s, even from a host that does not compress them. */
const MAX_PAGE_BYTES = 30_000;

const OPENING = JSON.parse(readFileSync("scenes/square.json", "utf8"));

/** Opens the page with every other file held back, until the function that is returned is called. */
async function visitHeldBack(page: Page, address = "") {
  let release: () => void;
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  await page.route("**/assets/**", (route) => released.then(() => route.fallback()));
  await page.goto(`./${address}`, { waitUntil: "commit" });
  await page.waitForFunction(() => performance.getEntriesByName("first-contentful-paint").length);
  return release;
}

test("the page's own file paints the layout, the opening scene and a sentence", async ({
  page,
}) => {
  expect(readFileSync("dist/index.html").length).toBeLessThan(MAX_PAGE_BYTES);
  const release = await visitHeldBack(page);
  for (const words of [OPENING.title, OPENING.description, "Mesh size"])
    await expect(page.getByText(words, { exact: true })).toBeInViewport();
  const picture = page.locator("#boot img");
  await expect(picture).toHaveJSProperty("naturalWidth", 360);
  expect((await picture.boundingBox()).height).toBeGreaterThan(500);

  const outline = await page.locator(".boot-centre").boundingBox();
  release();
  await expect(page.locator("#boot")).toHaveCount(0);
  expect(await page.locator(".centre").boundingBox()).toEqual(outline);
});

test("a link to another scene is not shown the opening one", async ({ page }) => {
  await visitHeldBack(page, "#scene=horn");
  await expect(page.getByRole("status")).toContainText("Loading Curlscope");
  await expect(page.locator("#boot img")).toBeHidden();
  await expect(page.getByText(OPENING.title)).toBeHidden();
});
