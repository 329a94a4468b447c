/** Driving the page as a user would. Any uncaught error in it fails the test. */

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test as base, expect, type Page } from "@playwright/test";
import { PNG } from "pngjs";
import { targetFolder } from "../../scripts/toolchain";

export const test = base.extend({
  page: async ({ page }, use) => {
    const errors: Error[] = [];
    page.on("pageerror", (error) => errors.push(error));
    await use(page);
    expect(errors).toEqual([]);
  },
});

export async function visit(page: Page, address = "", { still = false } = {}) {
  await page.emulateMedia({ reducedMotion: still ? "reduce" : "no-preference" });
  await page.goto("about:blank");
  await page.goto(address.includes("://") ? address : `./${address}`);
  await expect(page.locator("#boot")).toHaveCount(0);
}

export const button = (page: Page, name: string | RegExp) =>
  page.getByRole("button", { name, exact: true });
export const control = (page: Page, label: string) => page.getByLabel(label, { exact: true });

export async function number(page: Page, selector: string) {
  return Number(await page.locator(`${selector} data`).first().getAttribute("value"));
}

export const readout = (page: Page, name: string) =>
  number(page, `.readouts div:has(dt:text-is("${name}"))`);
export const time = (page: Page) => number(page, ".clock");

export async function expectRunning(page: Page) {
  const before = await time(page);
  await expect.poll(() => time(page)).toBeGreaterThan(before);
}

/** Takes single steps, and waits for the readouts to catch up. */
export async function takeSteps(page: Page, count: number) {
  for (let k = 0; k < count; k++) {
    const before = await time(page);
    await button(page, "Step").click();
    await expect.poll(() => time(page), { intervals: [30] }).toBeGreaterThan(before);
  }
}

export async function screenshot(page: Page) {
  const { data, width } = PNG.sync.read(await page.screenshot());
  expect(width, "needs a deviceScaleFactor of 1").toBeGreaterThanOrEqual(page.viewportSize().width);
  return (x: number, y: number) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x) + 3)];
}

/** The scene's coordinates at a pixel, as the page reports them under the pointer. */
export async function placeAt(page: Page, x: number, y: number) {
  await page.mouse.move(5, 5);
  await expect(page.locator(".reading")).toHaveCount(0);
  await page.mouse.move(x, y);
  await page.waitForTimeout(120);
  const at = await page.locator(".reading").getAttribute("data-at");
  return (at ?? "").split(",").map(Number);
}

/** Takes pixels to the plane on show, from three that are on it. */
export async function mapping(page: Page, [x, y]: number[]) {
  const [origin, east, south] = [
    await placeAt(page, x, y),
    await placeAt(page, x + 30, y),
    await placeAt(page, x, y + 20),
  ];
  await page.mouse.move(5, 5);
  await expect(page.locator(".reading")).toHaveCount(0);
  return (px: number, py: number) =>
    origin.map((o, k) => o + ((east[k] - o) * (px - x)) / 30 + ((south[k] - o) * (py - y)) / 20);
}

export async function saved(page: Page, action: () => Promise<void>) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return readFileSync(await download.path());
}

export async function savedFromShare(page: Page, label: string) {
  await button(page, "Share and save").click();
  const bytes = await saved(page, () => button(page, label).click());
  await button(page, "Close").click();
  return bytes;
}

export const sceneOf = async (page: Page) =>
  JSON.parse((await savedFromShare(page, "Scene (JSON)")).toString());

export function openFile(page: Page, name: string, contents: string | Buffer) {
  return page
    .locator("#files")
    .setInputFiles({ name, mimeType: "", buffer: Buffer.from(contents) });
}

export function native(...args: string[]) {
  return JSON.parse(
    execFileSync(join(targetFolder, "debug/curlscope"), [...args, "--json"], { encoding: "utf8" }),
  );
}
