/** Real workers: sharing the panes, cancelling, and being replaced. */

import { expect, type Page } from "@playwright/test";
import {
  button,
  control,
  expectRunning,
  PLAYING,
  RENDERER,
  readout,
  takeSteps,
  test,
  time,
  visit,
} from "./page";

async function workersNamed(page: Page, start: string) {
  const workers = page.workers();
  const names = await Promise.all(
    workers.map((worker) => worker.evaluate(() => name).catch(() => "")),
  );
  return workers.filter((_, k) => names[k].startsWith(start));
}

test("three panes read the same in one worker as in three", async ({ page }) => {
  const panes = [{ method: { flux: "godunov" } }, { method: { name: "dg", degree: 1 } }];
  const tables = [];
  for (const cores of [1, 4]) {
    await page.addInitScript(
      (value) =>
        Object.defineProperty(navigator, "hardwareConcurrency", { value, configurable: true }),
      cores,
    );
    await visit(page, `#scene=square&mesh.h=0.1&compare=${JSON.stringify(panes)}`);
    await expect.poll(() => workersNamed(page, "solver")).toHaveLength(Math.min(cores, 3));
    await takeSteps(page, 4);
    tables.push(await page.locator(".panes tbody tr").allInnerTexts());
  }
  expect(tables[0]).toHaveLength(3);
  expect(tables[1]).toEqual(tables[0]);
});

test("cancelling a study ends its workers, while the field runs on", async ({ page }) => {
  await visit(page, "#scene=square&mesh.h=0.1&end_time=50000", PLAYING);
  await button(page, "Convergence study").click();
  await expect.poll(() => workersNamed(page, "studies")).not.toHaveLength(0);
  await button(page, /^Cancel/).click();
  await expect(button(page, "Convergence study")).toBeVisible();
  await expect.poll(() => workersNamed(page, "studies")).toHaveLength(0);
  await expectRunning(page);
});

test("a worker that is killed is replaced, and so is a replacement that throws", async ({
  page,
}) => {
  await visit(page, "#scene=disc&mesh.h=0.3&method.flux=godunov");
  for (const crash of [
    () => close(),
    () =>
      void setTimeout(() => {
        throw new Error("a test's crash");
      }),
  ]) {
    await takeSteps(page, 1);
    const [solver] = await workersNamed(page, "solver");
    await Promise.all([solver.waitForEvent("close"), solver.evaluate(crash)]);
    await expect.poll(() => time(page)).toBe(0);
  }
  await button(page, "Play").click();
  await expectRunning(page);
  await expect(control(page, "Flux")).toHaveValue("godunov");
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("undoing a change that is slow to load brings the old scene back, running", async ({
  page,
}) => {
  await visit(page, "#scene=disc", PLAYING);
  const cells = await readout(page, "Cells");
  const stage = page.locator(".stage");
  await control(page, "Mesh size").press("Home");
  await expect(stage).toHaveAttribute("aria-busy", "true");
  await page.keyboard.press("Control+z");
  await expect(stage).toHaveAttribute("aria-busy", "false");
  await expectRunning(page);
  expect(await readout(page, "Cells")).toBe(cells);
});

test.describe("with no graphics at all", () => {
  test.use(RENDERER);

  test("it says what to do and still computes", async ({ page }) => {
    await page.addInitScript(() => {
      HTMLCanvasElement.prototype.getContext = () => null;
    });
    await visit(page, "", PLAYING);
    await expect(page.getByRole("alert")).toContainText("hardware acceleration");
    await expectRunning(page);
  });
});
