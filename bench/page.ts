/** Timings of the page itself. */

import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Page } from "@playwright/test";
import { root } from "../scripts/shell";
import { median, row, short, table } from "./figures";

export async function visit(
  browser: Browser,
  address: string,
  { still = false, draws = true, cores = 0 } = {},
): Promise<Page> {
  const page = await browser.newPage({
    viewport: { width: 1280, height: 720 },
    serviceWorkers: "block",
    reducedMotion: still ? "reduce" : "no-preference",
  });
  if (!draws) await page.addInitScript("HTMLCanvasElement.prototype.getContext = () => null");
  if (cores)
    await page.addInitScript(
      `Object.defineProperty(navigator, "hardwareConcurrency", { value: ${cores} })`,
    );
  await page.goto(address);
  await page.waitForSelector("#boot", { state: "detached" });
  return page;
}

async function repeated(times: number, measure: () => Promise<number>): Promise<number> {
  const values: number[] = [];
  while (values.length < times) values.push(await measure());
  return median(values);
}

/** Milliseconds from navigation to the first picture, with nothing cached. */
function loading(browser: Browser, site: string): Promise<number> {
  return repeated(5, async () => {
    const page = await visit(browser, site);
    const time = await page.evaluate(
      () => performance.getEntriesByName("first picture")[0]?.startTime ?? Number.NaN,
    );
    await page.close();
    return time;
  });
}

/** Milliseconds from moving Mesh size, to about 10,000 triangles, to the frame that draws them. */
async function remeshing(browser: Browser, site: string): Promise<number> {
  const page = await visit(browser, `${site}#scene=disc&mesh.h=0.025`, { still: true });
  let notch = -1;
  const time = await repeated(8, async () => {
    await page.waitForTimeout(2500);
    notch = -notch;
    return page.getByLabel("Mesh size").evaluate(async (slider: HTMLInputElement, by) => {
      const [cells, started] = [
        document.querySelector(".readouts div:last-child data"),
        performance.now(),
      ];
      const before = cells?.textContent;
      slider.valueAsNumber += by;
      slider.dispatchEvent(new Event("input", { bubbles: true }));
      while (cells?.textContent === before) await new Promise(requestAnimationFrame);
      return performance.now() - started;
    }, notch);
  });
  await page.close();
  return time;
}

export async function study(page: Page): Promise<number> {
  await page.getByRole("button", { name: "Convergence study" }).click();
  const took = page.locator("p:has-text('The study took') data");
  return Number(await took.getAttribute("value", { timeout: 120_000 }));
}

export async function sweep(page: Page): Promise<number> {
  await page.getByRole("button", { name: "Measure", exact: true }).click();
  await page.getByRole("button", { name: "Sweep", exact: true }).click();
  return Number(
    await page.locator("[data-seconds]").first().getAttribute("data-seconds", { timeout: 120_000 }),
  );
}

/** The seconds for the ten points of a sweep over the microstrip's width, from cold workers. */
async function widthSweep(page: Page): Promise<number> {
  await page.getByRole("button", { name: "Sweep w" }).click();
  return Number(await page.locator("[data-seconds]").getAttribute("data-seconds"));
}

/** The seconds from the click until a study's first level is on the page, and until its last is. */
function timedStudy(page: Page): Promise<{ first: number; whole: number }> {
  return page
    .getByRole("button", { name: "Convergence study" })
    .evaluate(async (button: HTMLElement) => {
      const started = performance.now();
      let first: number | undefined;
      button.click();
      for (;;) {
        await new Promise((resolve) => setTimeout(resolve, 20));
        const [label, whole] = [button.textContent ?? "", (performance.now() - started) / 1000];
        if (!/(level|pane 1,) 1 of/.test(label)) first ??= whole;
        if (!label.startsWith("Cancel")) return { first: first ?? whole, whole };
      }
    });
}

/** Of every built-in scene, with the field paused. */
export async function defaultStudies(browser: Browser, site: string): Promise<void> {
  table("Default study", "First point (s)", "Whole (s)");
  for (const file of readdirSync(join(root, "scenes"))) {
    const name = file.replace(".json", "");
    const page = await visit(browser, `${site}#scene=${name}`, { still: true });
    await page.waitForTimeout(1500);
    const { first, whole } = await timedStudy(page);
    row(name, short(first), short(whole));
    await page.close();
  }
}

/** The main thread's tasks of over 50 ms while meshing, solving and studying, with drawing off. */
async function longTasks(browser: Browser, site: string): Promise<number[]> {
  const page = await visit(browser, site, { draws: false });
  await page.waitForTimeout(2000);
  const tasks = await page.evaluateHandle(() => {
    const durations: number[] = [];
    new PerformanceObserver((list) =>
      durations.push(...list.getEntries().map((entry) => entry.duration)),
    ).observe({ type: "longtask" });
    return durations;
  });
  await study(page);
  for (const method of ["fvtd", "poisson", "fetd"]) {
    await page.getByLabel("Method").selectOption(method);
    for (const key of [..."[[[[[[]]]]]]"]) {
      await page.locator(".surface").press(key);
      await page.waitForTimeout(250);
    }
  }
  const durations = await tasks.jsonValue();
  await page.close();
  return durations;
}

export async function onThePage(browser: Browser, site: string): Promise<void> {
  table("On the page", "Measured");
  row("Load to moving field", `${short(await loading(browser, site))} ms`);
  row(
    "Mesh size moved to new picture, 10,000 triangles",
    `${short(await remeshing(browser, site))} ms`,
  );
  for (const [name, scene, work] of [
    ["The opening scene's study", "square", study],
    ["The filter's sweep of 81 points", "filter", sweep],
    ["Ten points of the microstrip's width", "microstrip-width", widthSweep],
  ] as const) {
    const seconds = await repeated(3, async () => {
      const page = await visit(browser, `${site}#scene=${scene}`);
      await page.waitForTimeout(1500);
      return work(page).finally(() => page.close());
    });
    row(`${name}, with the field running`, `${short(seconds)} s`);
  }
  const tasks = await longTasks(browser, site);
  row(
    "Main-thread tasks over 50 ms while meshing, solving and studying",
    tasks.length ? tasks.map((time) => `${short(time)} ms`).join(", ") : "none",
  );
}
