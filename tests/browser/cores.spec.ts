/** Work that is shared among workers gives what one worker gives. */

import { expect, type Page } from "@playwright/test";
import {
  button,
  control,
  expectRunning,
  readout,
  saved,
  takeSteps,
  test,
  time,
  visit,
} from "./page";

async function withCores(page: Page, count: number, address: string, still = true) {
  await page.addInitScript(
    (value) =>
      Object.defineProperty(navigator, "hardwareConcurrency", { value, configurable: true }),
    count,
  );
  await visit(page, address, { still });
}

const compare = (panes: object[]) => `compare=${encodeURIComponent(JSON.stringify(panes))}`;
const table = (page: Page) => page.locator(".panes tbody").innerText();

async function solvers(page: Page) {
  const names = await Promise.all(
    page.workers().map((worker) => worker.evaluate(() => name).catch(() => "")),
  );
  return names.filter((name) => name.startsWith("solver")).length;
}

test("three panes read the same on one, two and three workers", async ({ page }) => {
  const panes = compare([{ method: { flux: "godunov" } }, { method: { name: "dg", degree: 1 } }]);
  const readings = [];
  for (const count of [1, 2, 4]) {
    await withCores(page, count, `#scene=square&mesh.h=0.1&${panes}`);
    await expect.poll(() => solvers(page)).toBe(Math.min(count, 3));
    await takeSteps(page, 4);
    readings.push([await time(page), await table(page)]);
  }
  expect(readings[1]).toEqual(readings[0]);
  expect(readings[2]).toEqual(readings[0]);
});

test("a quick pane keeps to a slow one's time", async ({ page }) => {
  await page.addInitScript(() => {
    const { set } = Object.getOwnPropertyDescriptor(Worker.prototype, "onmessage");
    window.times = {};
    Object.defineProperty(Worker.prototype, "onmessage", {
      set(listener) {
        const key = Math.random();
        set.call(this, (event) => {
          const pane = event.data.ok?.clock !== undefined && event.data.ok.panes[0];
          if (pane) window.times[key] = [...(window.times[key] ?? []), pane.time];
          listener(event);
        });
      },
    });
  });
  await withCores(
    page,
    2,
    `#scene=square&view.speed=50&${compare([{ mesh: { h: 0.01 } }])}`,
    false,
  );
  const times = () => page.evaluate(() => Object.values(window.times));
  await expect.poll(async () => (await times())[1]?.length).toBeGreaterThan(30);
  const [first, second] = await times();
  const gaps = second.slice(0, 30).map((t, k) => Math.abs(t - first[k]));
  // The coarse pane's step is 0.006. A frame that the machine interrupts may fall short.
  expect(gaps.sort((a, b) => a - b)[20]).toBeLessThan(0.006);
});

test("a pane that is refused leaves every worker as it was", async ({ page }) => {
  await withCores(page, 2, `#scene=square&${compare([{ method: { flux: "godunov" } }])}`, false);
  await expectRunning(page);
  const before = await readout(page, "Cells");
  await page.evaluate(
    (hash) => {
      location.hash = hash;
    },
    `scene=square&mesh.h=0.2&${compare([{ mesh: { h: 0.00001 } }])}`,
  );
  await expect(page.getByRole("alert")).toContainText("pane 2");
  await expectRunning(page);
  expect(await readout(page, "Cells")).toBe(before);
});

test("a study's levels are the same with helpers as without", async ({ page }) => {
  const tables = [];
  for (const count of [1, 4]) {
    await withCores(page, count, "#scene=capacitor&mesh.h=0.1");
    await button(page, "Convergence study").click();
    await expect(page.getByText("The study took")).toBeVisible();
    await control(page, "Plot against").selectOption("unknowns");
    tables.push((await saved(page, () => button(page, "CSV").first().click())).toString());
    await page.evaluate(() => {
      localStorage.clear();
      sessionStorage.clear();
    });
  }
  expect(tables[0].split("\n").length).toBeGreaterThan(3);
  expect(tables[1]).toBe(tables[0]);
});
