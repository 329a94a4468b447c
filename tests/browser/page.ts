/** Driving the page as a user would. Any uncaught error in it fails the test. */

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import AxeBuilder from "@axe-core/playwright";
import { type BrowserContext, test as base, expect, type Page } from "@playwright/test";
import { PNG } from "pngjs";
import { blankRenderer } from "../support/renderers";

/** Leaves a test to `npm run test:all`. */
export const EXHAUSTIVE = { tag: "@exhaustive" };
/** Leaves only a test's run on WebGPU to `npm run test:all`, for code that both back ends share. */
export const MAINLY_WEBGL2 = { tag: "@mainly-webgl2" };
/** For `test.use`, in tests that need the real renderer. It is slow in software. */
export const RENDERER = { drawsField: true };
/** For `test.use`, in tests that read pixels. */
export const PIXELS = { ...RENDERER, deviceScaleFactor: 1 };
/** For `visit`, in tests that need the field to move. */
export const PLAYING = { reducedMotion: "no-preference" } as const;

/** Serves a renderer that draws nothing, with an empty module. The page then opens 40% sooner. */
async function replaceRenderer(context: BrowserContext) {
  const bindings = `export default () => {}; export const Renderer = { create: ${blankRenderer} };`;
  const module = gzipSync("\0asm\x01\0\0\0");
  await context.route("**/webgl2-*.bin", (route) => route.fulfill({ body: module }));
  await context.route("**/webgl2-*.js", (route) =>
    route.fulfill({ body: bindings, contentType: "text/javascript" }),
  );
}

export const test = base.extend({
  drawsField: [!!process.env.SHOTS, { option: true }],
  page: async ({ page, drawsField }, use) => {
    const errors: Error[] = [];
    page.on("pageerror", (error) => errors.push(error));
    if (!drawsField) await replaceRenderer(page.context());
    await use(page);
    expect(errors).toEqual([]);
  },
});

/** Waits for the typeface. It arrives after the first picture, and moves the field by a pixel or two. */
async function untilLaidOut(page: Page) {
  await page.waitForFunction(() => document.documentElement.classList.contains("with-font"));
  await page.evaluate(async () => {
    await document.fonts.load(`1em ${getComputedStyle(document.body).fontFamily}`);
    // The stage learns its new size at the end of the next frame.
    await new Promise(requestAnimationFrame);
    await new Promise(requestAnimationFrame);
  });
}

/** Loads the page afresh. It starts paused, as under reduced motion, unless given `PLAYING`. */
export async function visit(page: Page, address = "", media = { reducedMotion: "reduce" }) {
  await page.emulateMedia(media);
  if (page.url() !== "about:blank") await page.goto("about:blank");
  await page.goto(address.includes("://") ? address : `./${address}`);
  await untilLaidOut(page);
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
  await expect.poll(() => time(page), { intervals: [50] }).toBeGreaterThan(before);
}

/** Presses Step so many times between two frames, and waits for the readouts to catch up. */
export async function takeSteps(page: Page, count: number) {
  const before = await time(page);
  await button(page, "Step").evaluate((step: HTMLElement, count) => {
    for (let k = 0; k < count; k++) step.click();
  }, count);
  await expect.poll(() => time(page), { intervals: [50] }).toBeGreaterThan(before);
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
  const at = await page.locator(".reading[aria-busy=false]").getAttribute("data-at");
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

export async function expectAccessible(page: Page) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(
    violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html.slice(0, 150)}`)),
  ).toEqual([]);
}
