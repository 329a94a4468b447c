/** 500 seeded random changes by controls and keys. Fails on any error, a dead page, or memory that keeps growing. */

import { execFileSync } from "node:child_process";
import type { Locator } from "@playwright/test";
import { launch } from "./browser";
import { serveSite } from "./served";
import { fail } from "./shell";

const CHANGES = 500;
const KEYS = ["Control+z", "Control+z", "Control+Shift+z", "Space", "r", "s", "c", "]", "f", "g"];
let state = Number(process.argv[2] ?? 1);

function below(count: number): number {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * count);
}

const browser = await launch();
const page = await browser.newPage({
  viewport: { width: 1280, height: 720 },
  serviceWorkers: "block",
});
const tab = await page.context().newCDPSession(page);
const whole = await browser.newBrowserCDPSession();
const errors: string[] = [];
page.on("pageerror", (error) => errors.push(`${error.stack}\n${page.url()}`));
page.on(
  "console",
  (message) => message.type() === "error" && errors.push(`${message.text()}\n${page.url()}`),
);
page.setDefaultTimeout(3000);
await page.goto(await serveSite());

async function operate(control: Locator): Promise<void> {
  const { tag, type, options, min, max, step } = await control.evaluate(
    (element: HTMLInputElement) => ({
      tag: element.tagName,
      type: element.type,
      options: element.querySelectorAll("option").length,
      min: Number(element.min),
      max: Number(element.max),
      step: Number(element.step),
    }),
  );
  // The lowest quarter of a slider is left out: the finest meshes would only make the soak slow.
  const notches = Math.round((max - min) / step);
  if (tag === "SELECT") await control.selectOption({ index: below(options) });
  else if (type === "range")
    await control.fill(
      `${Number((min + step * (notches - below(0.75 * notches + 1))).toFixed(4))}`,
    );
  else if (type === "number") await control.fill(`${below(5)}`);
  else await control.click();
}

/** Asks for the finest mesh, and takes that back before it is ready. */
async function regret(): Promise<void> {
  await page.getByLabel("Mesh size", { exact: true }).press("Home");
  await page.waitForTimeout(below(600));
  await page.keyboard.press("Control+z");
}

const controls = page.locator(
  ":is(.controls, .transport, .tabs, .study, .messages, .pane-label) :is(select, input:not([type=text]), button:not([title=Gallery]), summary):not(:disabled)",
);

async function changeSomething(): Promise<void> {
  const lot = below(24);
  if (lot === 0) await regret();
  else if (lot < 3) await operate(page.getByLabel("Scene", { exact: true }));
  else if (lot < 9) await page.keyboard.press(KEYS[below(KEYS.length)] as string);
  else await operate(controls.nth(below(await controls.count())));
}

/** Once it has caught up, the page shows numbers or the reason that it has none, unless it is being drawn on. */
async function checkAlive(): Promise<void> {
  const signs = page.locator(
    "main:has(.stage[aria-busy=false]) :is(.readouts, [role=alert], [aria-label=Drawing])",
  );
  await page.waitForTimeout(700);
  await signs
    .first()
    .waitFor({ state: "attached", timeout: 120_000 })
    .catch(() => fail(`The page shows neither numbers nor a reason:\n${page.url()}`));
}

/** In megabytes. */
interface Memory {
  /** The page's heap, after collection. */
  heap: number;
  /** Its whole process, workers included. */
  resident: number;
}

async function memory(): Promise<Memory> {
  await page.getByLabel("Scene", { exact: true }).selectOption("square");
  await page.waitForTimeout(2500);
  await tab.send("HeapProfiler.collectGarbage");
  const { processInfo } = await whole.send("SystemInfo.getProcessInfo");
  const sizes = processInfo
    .filter(({ type }) => type === "renderer")
    .map(({ id }) => Number(execFileSync("ps", ["-o", "rss=", "-p", `${id}`])));
  const { usedSize } = await tab.send("Runtime.getHeapUsage");
  return { heap: usedSize / 1e6, resident: Math.max(...sizes) / 1e3 };
}

const samples: Memory[] = [];
for (let done = 0; done < CHANGES; ) {
  // A control can go away between being chosen and being used, and then another is tried.
  const worked = await changeSomething().then(
    () => true,
    () => false,
  );
  if (!worked) continue;

  await page.waitForTimeout(below(150));
  done++;
  if (done % 5 === 0) await checkAlive();
  if (done % 100 === 0) {
    const sample = await memory();
    samples.push(sample);
    console.log(
      `${done} changes: heap ${sample.heap.toFixed(1)} MB, process ${sample.resident.toFixed(0)} MB`,
    );
  }
}
await browser.close();

const keepsGrowing = (kind: keyof Memory): boolean => {
  const sizes = samples.slice(1).map((sample) => sample[kind]);
  return sizes.every((size, i) => i === 0 || size > 1.05 * (sizes[i - 1] ?? 0));
};
if (errors.length) fail(errors.join("\n\n"));
if (keepsGrowing("heap") || keepsGrowing("resident"))
  fail("Memory grew by over 5% in every hundred changes.");
console.log("No errors, and no steady growth in memory.");
