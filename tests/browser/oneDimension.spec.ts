/** The graph of a field in 1D, on the screen and in a saved picture. */

import { expect, type Page } from "@playwright/test";
import { PNG } from "pngjs";
import { PIXELS, savedFromShare, test, visit } from "./page";

test.use(PIXELS);

const CURVE = 0x0a62b0ff;
const PERIODIC_END = 0x8f6bffff;

function pixelsOf({ data, width, height }: PNG, colour: number) {
  const all = Array.from({ length: width * height }, (_, k) => k);
  const found = all.filter((k) => data.readUInt32BE(4 * k) === colour);
  return found.map((k) => ({ x: k % width, y: Math.floor(k / width) }));
}

/** Where the curve's highest point is, as a share of the way between the line's two ends. */
function peakOf(png: PNG) {
  const ends = pixelsOf(png, PERIODIC_END);
  const [left, right] = [Math.min, Math.max].map((most) => most(...ends.map(({ x }) => x)));
  // The legend, which has the curve's colour too, is above the ends.
  const [top] = pixelsOf(png, CURVE).filter(({ y }) => y > ends[0].y);
  return (top.x - left) / (right - left);
}

const onScreen = async (page: Page) => PNG.sync.read(await page.locator(".clear").screenshot());

test("a pulse is drawn at its own x, on the screen and in a picture", async ({ page }) => {
  const pulse = encodeURIComponent('{"ez":"exp(-((x-1)/0.15)^2)"}');
  await visit(page, `#scene=magic-step&exact=null&initial=${pulse}`);
  await expect.poll(async () => peakOf(await onScreen(page))).toBeCloseTo(0.25, 1.7);
  expect(peakOf(PNG.sync.read(await savedFromShare(page, "Picture (PNG)")))).toBeCloseTo(0.25, 1.7);
});

test("the wheel zooms along x about the pointer, and no further out than the line", async ({
  page,
}) => {
  await visit(page, "#scene=magic-step");
  const { x, y, width, height } = await page.locator(".clear").boundingBox();
  const xAt = async (share: number) => {
    await page.mouse.move(x + share * width, y + height / 2);
    await expect(page.locator(".reading")).toHaveAttribute("aria-busy", "false");
    return Number(await page.locator(".reading").getAttribute("data-at"));
  };
  const [far, near] = [await xAt(0.8), await xAt(0.3)];
  await page.mouse.wheel(0, -Math.log(4) / 0.0015);
  await expect.poll(() => xAt(0.8)).toBeCloseTo(near + (far - near) / 4, 1);
  await page.mouse.wheel(0, 3000);
  await expect.poll(() => xAt(0.3)).toBeCloseTo(near, 2);
});
