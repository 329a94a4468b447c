/** The pictures of the method of moments, and its table of wires where room is short. */

import { expect, type Page } from "@playwright/test";
import {
  button,
  control,
  expectAccessible,
  PIXELS,
  readout,
  screenshot,
  test,
  visit,
} from "./page";

/** The share of the field's pixels, left of the colour bar, that pass a test of their colour. */
async function shareOf(page: Page, passes: (colour: number[]) => boolean) {
  const { x, y, width, height } = await page.locator(".stage .clear").boundingBox();
  const pixel = await screenshot(page);
  let count = 0;
  for (let row = Math.ceil(y); row < y + height - 1; row++)
    for (let column = Math.ceil(x); column < x + width - 1; column++)
      count += Number(passes(pixel(column, row)));
  return count / (width * height);
}

test.describe("in pixels", () => {
  test.use(PIXELS);

  const isGreen = ([r, g, b]: number[]) => g > r + 40 && g > b + 10;
  const isOrange = ([r, g, b]: number[]) => r > g + 30 && g > b + 30;
  const isYellow = ([r, g, b]: number[]) => r > 200 && g > 190 && b < 80;
  const isBlue = ([r, g, b]: number[]) => b > r + 40 && g < 130;
  const isPink = ([r, g, b]: number[]) => r > g + 80 && b > g + 80;

  test("a dipole is coloured by its current, inside its pattern", async ({ page }) => {
    await visit(page, "#scene=wire-dipole");
    await expect.poll(() => shareOf(page, isGreen)).toBeGreaterThan(0.001);
    expect(await shareOf(page, isOrange)).toBeGreaterThan(0.005);
  });

  test("a plate's edges reach the top of the scale, and its middle stays low", async ({ page }) => {
    await visit(page, "#scene=square-plate");
    await expect.poll(() => shareOf(page, isYellow)).toBeGreaterThan(0.005);
    expect(await shareOf(page, isBlue)).toBeGreaterThan(0.08);
    await expect(page.locator('figure[data-name="matrix"] image')).toHaveAttribute(
      "href",
      /^data:image\/png/,
    );
  });

  test("a strip carries the diagram of its current", async ({ page }) => {
    await visit(page, "#scene=strip");
    await expect.poll(() => shareOf(page, isPink)).toBeGreaterThan(0.0005);
  });
});

test("a long solve shows its progress", async ({ page }) => {
  await visit(page, "#scene=square-plate");
  await control(page, "Mesh size").press("Home");
  await expect(page.getByRole("progressbar", { name: "Share solved" })).toBeVisible();
  await expect.poll(() => readout(page, "Panels"), { timeout: 60_000 }).toBeGreaterThan(1500);
  await expect(page.getByRole("progressbar")).toHaveCount(0);
});

test("the table of wires is accessible, and scrolls within a projector's column", async ({
  page,
}) => {
  await visit(page, "#scene=yagi");
  await expect(page.locator('figure[data-name="matrix"] image')).toBeAttached();
  await expectAccessible(page);
  await button(page, "Draw").click();
  await button(page, "+ Load").click();
  await expectAccessible(page);

  await page.keyboard.press("p");
  await expect(page.locator(":root.compact")).toBeAttached();
  await control(page, "C").scrollIntoViewIfNeeded();
  await expect(page.locator(".wire-table .readouts")).toBeInViewport();
  await expect(page.locator(".stage")).toBeInViewport({ ratio: 1 });
});
