/**
 * A smoke test in Firefox, where that is installed.
 *
 * Puppeteer drives it, as Playwright needs either its own build of Firefox or commands that the
 * extended support release lacks.
 */

import { expect, test } from "@playwright/test";
import puppeteer, { type Page } from "puppeteer-core";
import { findFirefox } from "../../scripts/browser";
import { EXHAUSTIVE } from "./page";

const number = (page: Page, selector: string) =>
  page.$eval(`${selector} data`, (data) => Number(data.value)).catch(() => Number.NaN);
const cells = (page: Page) => number(page, "::-p-xpath(//*[@class='readouts']//div[dt='Cells'])");
const press = (page: Page, name: string) => page.locator(`button::-p-text(${name})`).click();

async function walkThrough(page: Page, address: string) {
  await page.goto(address);
  await expect.poll(() => number(page, ".clock")).toBeGreaterThan(0);
  await press(page, "Pause");
  const coarse = await cells(page);
  await page.focus("input[type=range]");
  await page.keyboard.press("ArrowLeft");
  await expect.poll(() => cells(page)).toBeGreaterThan(coarse);
  await press(page, "Convergence study");
  await page.waitForSelector("::-p-text(The study took)");
  expect(await number(page, ".finding")).toBeCloseTo(2, 0);

  // Without a display's drivers Firefox has no WebGL2, and the page must then say so.
  const hasWebGl = await page.evaluate(
    () => !!document.createElement("canvas").getContext("webgl2"),
  );
  const expected = hasWebGl ? ".canvas canvas" : "[role=alert]::-p-text(hardware acceleration)";
  await page.waitForSelector(expected, { visible: true });
}

test(
  "in Firefox the page runs, changes its mesh and finds the order",
  EXHAUSTIVE,
  async ({ baseURL }) => {
    const executablePath = findFirefox();
    test.skip(!executablePath, "Firefox is not installed");
    const defaultViewport = { width: 1280, height: 720 };
    const firefox = await puppeteer.launch({
      browser: "firefox",
      executablePath,
      defaultViewport,
    });
    try {
      const page = await firefox.newPage();
      const errors: unknown[] = [];
      page.on("pageerror", (error) => errors.push(error));
      await walkThrough(page, `${baseURL}#scene=square&mesh.h=0.1&mode=[1,1]`);
      expect(errors).toEqual([]);
    } finally {
      await firefox.close();
    }
  },
);
