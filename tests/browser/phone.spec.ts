/** The page on a phone, worked by fingers. */

import { readdirSync, readFileSync } from "node:fs";
import { expect, type Locator, type Page } from "@playwright/test";
import { button, control, EXHAUSTIVE, expectAccessible, placeAt, test, visit } from "./page";
import { expectInView, expectNothingCut } from "./screen";

const UPRIGHT = { width: 390, height: 844 };
const ON_ITS_SIDE = { width: 844, height: 390 };

test.use({ viewport: UPRIGHT, hasTouch: true, isMobile: true });

/** Puts fingers down at the first places, moves them through the rest, and lifts them. */
async function touch(page: Page, ...places: number[][][]) {
  const session = await page.context().newCDPSession(page);
  for (const [k, points] of places.entries())
    await session.send("Input.dispatchTouchEvent", {
      type: k ? "touchMove" : "touchStart",
      touchPoints: points.map(([x, y], id) => ({ x, y, id })),
    });
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}

test("nothing spills sideways, a pinch zooms, and a finger drags a shape", async ({ page }) => {
  await visit(page);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  await expect(button(page, "Play")).toBeInViewport();
  const span = async () => (await placeAt(page, 230, 320))[0] - (await placeAt(page, 170, 320))[0];
  const before = await span();
  await touch(
    page,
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
  const least = Number(await control(page, "Min x").inputValue());
  // On a phone a note takes room from the field, which moves the shape.
  await expect(page.locator(".message")).toBeVisible();
  const box = await page.locator(".figure.selected").boundingBox();
  const [x, y] = [(box?.x ?? 0) + (box?.width ?? 0) / 2, (box?.y ?? 0) + (box?.height ?? 0) / 2];
  await touch(page, [[x, y]], [[x + 5, y + 20]], [[x + 25, y + 25]], [[x + 50, y + 25]]);
  await expect
    .poll(async () => Number(await control(page, "Min x").inputValue()))
    .toBeGreaterThan(least + 0.1);
  await expectAccessible(page);
});

test("scrolling changes nothing, and what is asked for comes into view", async ({ page }) => {
  await visit(page, "#scene=square&mesh.h=0.2");
  const swipeUp = async (from: Locator) => {
    const { x, y, width, height } = await from.boundingBox();
    const at = (k: number) => [[x + 0.8 * width, y + height / 2 - 20 * k]];
    await touch(page, at(0), at(1), at(2), at(3), at(3));
  };
  const slider = control(page, "Courant number");
  await slider.scrollIntoViewIfNeeded();
  const { y } = await slider.boundingBox();
  await swipeUp(slider);
  await expect.poll(async () => (await slider.boundingBox()).y).toBeLessThan(y - 10);
  await swipeUp(page.locator(".clear"));
  await expect(slider).toHaveValue("0.5");
  await expect(page.locator(".reading").or(button(page, "Fit the view"))).toHaveCount(0);

  await slider.fill("3");
  for (const part of [".message", ".clear", ".readouts"])
    await expectInView(page, page.locator(part));
  await slider.fill("0.5");

  await button(page, "Live").tap();
  await expect(page.locator(".tab .plot").first()).toBeInViewport({ ratio: 0.5 });
  await page.locator(".tab .plot").first().tap();
  expect(await expectInView(page, page.locator(".showcase .plot"))).toBeGreaterThan(0.25);

  await page.getByText("Problem", { exact: true }).tap();
  const sizes = await page
    .locator("input[type=text], select")
    .evaluateAll((fields) =>
      fields.map((field) => Number.parseFloat(getComputedStyle(field).fontSize)),
    );
  expect(Math.min(...sizes), "an iPhone zooms in on smaller type").toBeGreaterThanOrEqual(16);

  await page.setViewportSize(ON_ITS_SIDE);
  await expectNothingCut(page, "on its side", { mayScroll: true });
  await expectInView(page, button(page, "Help"));
  await button(page, "Gallery").tap();
  const gallery = page.getByRole("dialog");
  expect(await gallery.evaluate((dialog) => dialog.scrollHeight)).toBeLessThan(2500);
  await gallery.getByRole("button").last().scrollIntoViewIfNeeded();
  await expectInView(page, button(page, "Close"));
  await button(page, "Close").tap();

  await page.setViewportSize({ width: 820, height: 600 });
  await expectNothingCut(page, "on a tablet", { mayScroll: true });
  for (const part of [page.locator(".readouts"), button(page, "Help")])
    await expectInView(page, part);
});

for (const file of readdirSync("lessons")) {
  const name = file.replace(/^\d+-|\.json$/g, "");
  const pass = name === "one-cell" ? {} : EXHAUSTIVE;

  test(
    `the lesson ${name} keeps its text, figure and numbers on screen, either way up`,
    pass,
    async ({ page }) => {
      const { steps } = JSON.parse(readFileSync(`lessons/${file}`, "utf8"));
      await visit(page, `#lesson=${name}`);
      for (const [k, step] of steps.entries()) {
        await expect(page.locator(".lesson h2")).toContainText(`${k + 1} of`);
        await expect(page.locator(".lesson")).toHaveAttribute("aria-busy", "false");
        for (const viewport of [ON_ITS_SIDE, UPRIGHT]) {
          await page.setViewportSize(viewport);
          const where = `step ${k + 1}, ${viewport.width} wide`;
          for (const part of [".lesson", ".readouts", ".transport"])
            await expectInView(page, page.locator(part));
          const figure = page.locator(step.figure === "field" ? ".centre .clear" : ".showcase");
          expect(await expectInView(page, figure), where).toBeGreaterThan(0.2);
          await expectNothingCut(page, where, { mayScroll: true });
        }
        if (step.answer) await page.keyboard.press("PageDown");
        await page.keyboard.press("PageDown");
      }
    },
  );
}
