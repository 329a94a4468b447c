/** The page on a phone, worked by fingers. */

import { readdirSync, readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import {
  button,
  control,
  EXHAUSTIVE,
  expectAccessible,
  PLAYING,
  placeAt,
  test,
  visit,
} from "./page";
import { expectNothingCut } from "./screen";

test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

test("nothing spills sideways, a pinch zooms, and a finger drags a shape", async ({ page }) => {
  await visit(page);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  await expect(button(page, "Play")).toBeInViewport();
  const session = await page.context().newCDPSession(page);
  const gesture = async (from: number[][], to: number[][]) => {
    for (const [type, points] of [
      ["touchStart", from],
      ["touchMove", to],
      ["touchEnd", []],
    ] as const) {
      await session.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: points.map(([x, y], id) => ({ x, y, id })),
      });
    }
  };
  const span = async () => (await placeAt(page, 230, 320))[0] - (await placeAt(page, 170, 320))[0];
  const before = await span();
  await gesture(
    [
      [170, 320],
      [230, 320],
    ],
    [
      [140, 320],
      [260, 320],
    ],
  );
  expect(before / (await span())).toBeCloseTo(2, 1);

  await button(page, "Fit the view").tap();
  await button(page, "Draw").tap();
  await button(page, "Add a rectangle").tap();
  const least = Number(await control(page, "Least x").inputValue());
  // On a phone a note takes room from the field, which moves the shape.
  await expect(page.locator(".message")).toBeVisible();
  await page.evaluate(() => scrollTo(0, 0));
  const box = await page.locator(".figure.selected").boundingBox();
  const [x, y] = [(box?.x ?? 0) + (box?.width ?? 0) / 2, (box?.y ?? 0) + (box?.height ?? 0) / 2];
  await gesture([[x, y]], [[x + 50, y]]);
  await expect
    .poll(async () => Number(await control(page, "Least x").inputValue()))
    .toBeGreaterThan(least + 0.1);
  await expectAccessible(page);
});

for (const file of readdirSync("lessons")) {
  const name = file.replace(/^\d+-|\.json$/g, "");
  const pass = name === "assembly" ? {} : EXHAUSTIVE;

  test(
    `in the lesson ${name}, a step's figure sits right under its text`,
    pass,
    async ({ page }) => {
      const { steps } = JSON.parse(readFileSync(`lessons/${file}`, "utf8"));
      const k = steps.findIndex(({ figure }) => figure !== "field");
      await visit(page, `#lesson=${name}&step=${Math.max(k, 0) + 1}`, PLAYING);
      const figure = page.locator(k < 0 ? ".stage" : ".showcase");
      const gap = async () => {
        const text = await page.locator(".lesson").boundingBox();
        return Math.abs((await figure.boundingBox()).y - text.y - text.height);
      };
      await expect.poll(gap, { message: file }).toBeLessThan(30);
      await expectNothingCut(page, file, { mayScroll: true });
    },
  );
}
