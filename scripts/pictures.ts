/**
 * Takes the gallery's thumbnails, the README's screenshot and the handbook's pictures from the real
 * page. Arguments limit it to a scene's name, `screenshot`, `handbook`, or `handbook/NAME`.
 */

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { launch } from "./browser";
import { type Figure, handbookFigures } from "./handbook/figures";
import { POSES } from "./handbook/poses";
import { serveSite } from "./served";

const site = await serveSite();
const browser = await launch();

async function visit(hash: string, width: number, height: number): Promise<Page> {
  const page = await browser.newPage({
    viewport: { width, height },
    reducedMotion: "reduce",
    serviceWorkers: "block",
  });
  await page.goto(`${site}#${hash}`);
  await page.waitForSelector("#boot", { state: "detached" });
  return page;
}

async function runTo(page: Page, time: number): Promise<void> {
  await page.keyboard.press("Space");
  await page.waitForFunction(
    (end) => Number(document.querySelector(".clock data")?.getAttribute("value")) >= end,
    time,
    { timeout: 300_000 },
  );
  await page.keyboard.press("Space");
}

/** When to take a scene that neither starts at its best nor is best at its end. */
const MOMENTS: Record<string, number> = {
  "l-room": 0.75,
  "guide-cut-off": 630,
  "square-pulse": 0.9,
  interface: 1.4,
  "cavity-spectrum": 0.6,
  ripples: 4,
  "round-pulse": 1.2,
  "slab-pulse": 6.6,
  "pml-echo": 3.2,
};

async function thumbnail(name: string): Promise<void> {
  const scene = JSON.parse(readFileSync(`scenes/${name}.json`, "utf8"));
  const time = MOMENTS[name] ?? (scene.sources ? 0.8 * scene.end_time : 0);
  const page = await visit(`scene=${name}&view.speed=${(time || 1) / 3}`, 1130, 480);
  await page.addStyleTag({
    content:
      ".headline, .transport, .colour-bars, .messages, .pane-label, .key, .overlay { display: none !important }",
  });
  if (time) await runTo(page, time);
  await page.waitForTimeout(700);

  const png = (await page.locator(".surface").screenshot()).toString("base64");
  const webp = await page.evaluate(async (data) => {
    const image = await createImageBitmap(
      await (await fetch(`data:image/png;base64,${data}`)).blob(),
    );
    const canvas = Object.assign(document.createElement("canvas"), { width: 360, height: 240 });
    const context = canvas.getContext("2d") as CanvasRenderingContext2D;
    const width = (240 * image.width) / image.height;
    Object.assign(context, {
      imageSmoothingQuality: "high",
      fillStyle: getComputedStyle(document.querySelector(".stage") as Element).backgroundColor,
    });
    context.fillRect(0, 0, 360, 240);
    context.drawImage(image, (360 - width) / 2, 0, width, 240);
    return canvas.toDataURL("image/webp", 0.7);
  }, png);

  writeFileSync(`web/thumbnails/${name}.webp`, Buffer.from(webp.split(",")[1] ?? "", "base64"));
  await page.close();
}

async function screenshot(): Promise<void> {
  const page = await visit("scene=disc&method.flux=godunov", 1280, 720);
  for (const flux of ["godunov", "geometric", "muscl"]) {
    await page.getByLabel("Flux", { exact: true }).selectOption(flux);
    await page.getByRole("button", { name: "Convergence study", exact: true }).click();
    await page
      .getByRole("button", { name: /^Cancel/ })
      .waitFor({ state: "detached", timeout: 120_000 });
  }
  await page.getByLabel("Arrows", { exact: true }).check();
  for (let step = 0; step < 14; step++)
    await page.getByRole("button", { name: "Step", exact: true }).click();
  await page.mouse.move(0, 0);
  await page.waitForTimeout(1000);
  await page.screenshot({ path: "docs/screenshot.png" });
  await page.close();
}

/** The browser encodes the picture, as Node has no WebP encoder. */
async function handbookPicture({ name, path, hash }: Figure): Promise<void> {
  const pose = POSES[name];
  const page = await visit(pose?.from ?? hash.slice(1), 1280, 720);
  await pose?.steps(page);
  await page.mouse.move(0, 0);
  await page.evaluate(() => (document.activeElement as HTMLElement | null)?.blur());
  await page.waitForTimeout(2000);
  const session = await page.context().newCDPSession(page);
  const { data } = await session.send("Page.captureScreenshot", { format: "webp", quality: 65 });
  writeFileSync(`docs/${path}`, Buffer.from(data, "base64"));
  await page.close();
}

async function take(name: string): Promise<void> {
  if (name === "screenshot") return screenshot();
  if (!name.startsWith("handbook")) return thumbnail(name);
  for (const figure of handbookFigures())
    if (name === "handbook" || name === `handbook/${figure.name}`) await handbookPicture(figure);
}

const asked = process.argv.slice(2);
const scenes = readdirSync("scenes").map((file) => file.replace(".json", ""));
for (const name of asked.length ? asked : [...scenes, "screenshot", "handbook"]) await take(name);
await browser.close();
