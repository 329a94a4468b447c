/** What is drawn of a mesh that refines itself, on both back ends. */

import { expect, type Page } from "@playwright/test";
import { native } from "../support/native";
import {
  button,
  control,
  EXHAUSTIVE,
  MAINLY_WEBGL2,
  mapping,
  number,
  PIXELS,
  PLAYING,
  placeAt,
  screenshot,
  test,
  visit,
} from "./page";

test.use(PIXELS);

const expectPhase = (page: Page, phase: string) =>
  expect(page.locator(".round")).toHaveAttribute("data-phase", phase, { timeout: 60_000 });

async function fieldPixels(page: Page) {
  const box = await page.locator(".clear").boundingBox();
  const pixel = await screenshot(page);
  const all = [];
  for (let y = Math.ceil(box.y); y < box.y + box.height; y++)
    for (let x = Math.ceil(box.x); x < box.x + box.width; x++) all.push(pixel(x, y));
  return all;
}

const isLit = ([r, g, b]: number[]) => r > 165 && b > 135 && g < 0.7 * b;

test("the marked cells are lit in every round but the last", MAINLY_WEBGL2, async ({ page }) => {
  await visit(page, "#scene=l-corner&mesh.h=0.5&mesh.adapt.unknowns=40");
  const litPixels = async () => (await fieldPixels(page)).filter(isLit).length;
  const { levels } = native(
    "converge l-corner --adapt --set mesh.h=0.5 --set mesh.adapt.unknowns=40",
  );
  for (const round of levels.keys()) {
    const isLast = round === levels.length - 1;
    await expect.poll(() => number(page, ".round")).toBe(round);
    await expectPhase(page, isLast ? "unknowns" : "mark");
    await expect.poll(async () => (await litPixels()) > 2000).toBe(!isLast);
    await button(page, "Step").click();
  }
});

test(
  "a corner far from the middle is drawn cleanly from very close",
  EXHAUSTIVE,
  async ({ page }) => {
    // The corner's coordinates are not those of any number in single precision.
    const scene = {
      domain: {
        shape: "difference",
        of: [
          { shape: "rectangle", min: [-3, -1], max: [1, 1] },
          { shape: "rectangle", min: [0.3, -1], max: [1, -0.1] },
        ],
      },
      method: { name: "poisson", degree: 4 },
      mesh: { h: 0.7, adapt: { unknowns: 9000 } },
      charge: 1,
      view: { mesh: false },
    };
    const changes = Object.entries(scene).map(
      ([key, value]) => `${key}=${encodeURIComponent(JSON.stringify(value))}`,
    );
    await visit(page, `#scene=charge-4&exact=null&${changes.join("&")}`, PLAYING);
    await expectPhase(page, "unknowns");

    let [x, y] = [560, 330];
    let perPixel = 1;
    for (let pass = 0; pass < 9; pass++) {
      const [near, far] = [
        await placeAt(page, x - 10, y - 10),
        await placeAt(page, x - 50, y - 10),
      ];
      perPixel = (near[0] - far[0]) / 40;
      [x, y] = [x - 10 + (0.3 - near[0]) / perPixel, y - 10 + (near[1] + 0.1) / perPixel].map(
        Math.round,
      );
      await page.mouse.move(x, y);
      if (pass < 8) await page.mouse.wheel(0, -1500);
    }
    expect(perPixel).toBeLessThan(1e-8);

    // The two walls meet within a pixel or two of where they should, and the field has no holes.
    await page.mouse.move(5, 5);
    await page.waitForTimeout(500);
    const pixel = await screenshot(page);
    const isOutside = (across: number, down: number) =>
      pixel(x + across, y + down).every((value) => value > 200);
    const holes = [];
    // The colour bar lies over the wall from about 115 pixels on.
    for (let along = 4; along < 100; along++) {
      expect([isOutside(4, along), isOutside(along, 4)]).toEqual([true, true]);
      expect([isOutside(-2, along), isOutside(along, -2)]).toEqual([false, false]);
      for (let across = -60; across < 60; across++)
        if (isOutside(across, -along)) holes.push([across, -along]);
    }
    expect(holes).toEqual([]);
  },
);

test("the smallest cells of an adapted mesh still show as mesh", EXHAUSTIVE, async ({ page }) => {
  await visit(
    page,
    "#scene=l-corner&mesh.h=0.5&mesh.adapt.unknowns=600&view.contours=false",
    PLAYING,
  );
  await expectPhase(page, "unknowns");
  const place = await mapping(page, [500, 280]);
  const [[x0, y0], [x1]] = [place(500, 280), place(501, 280)];
  const [x, y] = [500 - x0 / (x1 - x0), 280 + y0 / (x1 - x0)].map(Math.round);
  // The mean green of a patch just clear of the corner's walls. There the lines are light on dark.
  const green = async () => {
    const pixel = await screenshot(page);
    let sum = 0;
    for (let k = 0; k < 64; k++) sum += pixel(x - 4 - (k % 8), y - 4 - Math.floor(k / 8))[1];
    return sum / 64;
  };
  const withLines = await green();
  await control(page, "Mesh lines").uncheck();
  await expect.poll(green).toBeLessThan(withLines - 10);
});
