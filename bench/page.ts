/** Timings of the page itself. */

import type { Browser, Page } from "@playwright/test";

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;
}

async function visit(
  browser: Browser,
  address: string,
  { still = false, draws = true } = {},
): Promise<Page> {
  const page = await browser.newPage({
    viewport: { width: 1280, height: 720 },
    serviceWorkers: "block",
    reducedMotion: still ? "reduce" : "no-preference",
  });
  if (!draws) await page.addInitScript("HTMLCanvasElement.prototype.getContext = () => null");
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
export function loading(browser: Browser, site: string): Promise<number> {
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
export async function remeshing(browser: Browser, site: string): Promise<number> {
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

async function study(page: Page): Promise<number> {
  await page.getByRole("button", { name: "Convergence study" }).click();
  return Number(
    await page
      .locator("p:has-text('The study took') data")
      .getAttribute("value", { timeout: 120_000 }),
  );
}

/** Seconds for the opening scene's four-level study, with the field running. */
export function studying(browser: Browser, site: string): Promise<number> {
  return repeated(3, async () => {
    const page = await visit(browser, site);
    await page.waitForTimeout(1500);
    const seconds = await study(page);
    await page.close();
    return seconds;
  });
}

/** The main thread's tasks of over 50 ms while meshing, solving and studying, with drawing off. */
export async function longTasks(browser: Browser, site: string): Promise<number[]> {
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
