/** Figures on the stage: on a projector, on a phone and in a frame. */

import { readdirSync, readFileSync } from "node:fs";
import { expect, type Page } from "@playwright/test";
import { button, control, expectRunning, openFile, test, time, visit } from "./page";
import { expectInView, expectNothingCut } from "./screen";

const staged = (page: Page) => page.locator(".showcase");
const studyEnds = (page: Page) =>
  expect(page.getByText(/fitted; .* expected/)).toBeVisible({ timeout: 60_000 });

for (const viewport of [
  { width: 1024, height: 768 },
  { width: 1280, height: 720 },
  { width: 1920, height: 1080 },
]) {
  test.describe(`at ${viewport.width}x${viewport.height}`, () => {
    test.use({ viewport });

    test("after P and C the convergence plot has a quarter of the screen", async ({ page }) => {
      await visit(page);
      await page.keyboard.press("p");
      await page.keyboard.press("c");
      await studyEnds(page);
      expect(await expectInView(page, staged(page).locator("figure svg.chart"))).toBeGreaterThan(
        0.25,
      );
      for (const thing of [
        page.locator(".clear"),
        control(page, "Method"),
        button(page, "Compare"),
      ])
        await expectInView(page, thing);
      await expectNothingCut(page, "P and C");
      await expectRunning(page);
    });
  });
}

test.describe("on a small projector", () => {
  test.use({ viewport: { width: 1024, height: 768 } });

  for (const scene of ["disc", "horn", "spurious", "coaxial-line", "cube"]) {
    test(`every figure of ${scene} fits, on the stage and off it`, async ({ page }) => {
      await visit(page, `#scene=${scene}`);
      await page.keyboard.press("p");
      const names = await control(page, "Figure")
        .locator("option")
        .evaluateAll((options) => options.map((option) => option.value));
      expect(names.length).toBeGreaterThan(3);
      for (const name of names) {
        await control(page, "Figure").selectOption(name);
        await expect(staged(page)).toHaveAttribute("data-figure", name);
        await expectNothingCut(page, `${name}, enlarged`);
        await control(page, "Figure").blur();
        await page.keyboard.press("f");
        await expect(staged(page)).toHaveCount(0);
        await expectNothingCut(page, name);
      }
    });
  }

  test("four panes fit, under every method", async ({ page }) => {
    await visit(page, "#scene=square");
    await page.keyboard.press("p");
    for (const method of ["fetd", "mimetic", "modes"]) {
      await button(page, "Compare").click();
      await control(page, "Method").selectOption(method);
      await expect(page.locator(".stage")).toHaveAttribute("aria-busy", "false");
      await expectNothingCut(page, method);
    }
    await expect(page.locator(".panes tbody tr")).toHaveCount(4);
    await button(page, "Convergence study").click();
    await expect(page.locator(".showcase .legend li")).toHaveCount(4, { timeout: 60_000 });
    await expectNothingCut(page, "a study of four panes");
  });
});

test("a click or a key gives a figure the stage, and the field runs on beside it", async ({
  page,
}) => {
  await visit(page);
  const whole = await expectInView(page, page.locator(".clear"));
  await page.locator(".tab figure .plot").first().click();
  await expect(staged(page)).toHaveAttribute("data-figure", "error");
  expect(await expectInView(page, staged(page).locator("figure svg.chart"))).toBeGreaterThan(0.25);
  expect(await expectInView(page, page.locator(".clear"))).toBeLessThan(whole / 2);
  await expectRunning(page);

  await page.keyboard.press("g");
  await expect(staged(page)).toHaveAttribute("data-figure", "energy");
  await page.keyboard.press("f");
  await expect(staged(page)).toHaveCount(0);
  await page.keyboard.press("f");
  await button(page, "Shrink").click();
  await expect.poll(() => expectInView(page, page.locator(".clear"))).toBe(whole);
});

test("a lesson of one's own can hide, run ahead and name a figure", async ({ page }) => {
  const step = {
    scene: "square",
    text: "Godunov's flux.",
    set: { "method.flux": "godunov" },
    question: "How much energy is left at t = 0.5?",
    hide: ["energy"],
    answer: { text: "Not much.", figure: "energy", until: 0.5 },
  };
  const lesson = (changes) => JSON.stringify({ title: "Mine", steps: [{ ...step, ...changes }] });
  await visit(page);
  await openFile(page, "mine.json", lesson({}));
  await expect(page.locator(".lesson")).toContainText("How much energy");
  await expect(page.locator("dt:text-is('Energy') + dd data, h3:text-is('Energy')")).toHaveCount(0);
  await page.keyboard.press("PageDown");
  await expect(staged(page)).toHaveAttribute("data-figure", "energy");
  await expect(button(page, "Play")).toBeVisible();
  await expect.poll(() => time(page)).toBeCloseTo(0.5, 1);

  for (const [key, value] of Object.entries({ figure: "plot", until: -1, hide: ["all"] })) {
    await openFile(page, "mine.json", lesson({ [key]: value }));
    await expect(page.getByRole("alert")).toContainText(`steps.0.${key}`);
  }
});

test("a view is not clipped at the size that its embed code gives it", async ({ page }) => {
  await visit(page);
  await button(page, "Share and save").click();
  const code = await control(page, "Embed code").inputValue();
  const size = (side: string) => Number(new RegExp(`${side}="(\\d+)"`).exec(code)[1]);
  await page.setViewportSize({ width: size("width"), height: size("height") });
  for (const address of [
    "",
    "scene=horn",
    "scene=spurious",
    "scene=cube",
    "lesson=courant&step=3",
  ]) {
    await visit(page, `?embed#${address}`);
    await expectInView(page, page.locator(".clear"));
    await expectNothingCut(page, address);
  }
});

test("at a desk no number in a cell's tables is cut", async ({ page }) => {
  for (const address of ["#lesson=one-cell&step=3", "#lesson=tetrahedra&step=1"]) {
    await visit(page, address);
    if (address.includes("one-cell")) await page.keyboard.press("PageDown");
    await expect(staged(page).locator("table").first()).toBeVisible();
    await expectNothingCut(page, address, { mayScroll: true });
    await page.keyboard.press("f");
    await expect(page.locator(".tab table").first()).toBeVisible();
    await expectNothingCut(page, `${address}, in its tab`, { mayScroll: true });
  }
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("a step's figure sits right under its text", async ({ page }) => {
    for (const file of readdirSync("lessons")) {
      const { steps } = JSON.parse(readFileSync(`lessons/${file}`, "utf8"));
      const k = steps.findIndex(({ figure }) => figure !== "field");
      await visit(page, `#lesson=${file.replace(/^\d+-|\.json$/g, "")}&step=${Math.max(k, 0) + 1}`);
      const figure = page.locator(k < 0 ? ".stage" : ".showcase");
      const gap = async () => {
        const text = await page.locator(".lesson").boundingBox();
        return Math.abs((await figure.boundingBox()).y - text.y - text.height);
      };
      await expect.poll(gap, { message: file }).toBeLessThan(30);
      await expectNothingCut(page, file, { mayScroll: true });
    }
  });
});
