/** The frequency domain, sweeps, lines and SI units, as they are used on the page. */

import { expect, type Page } from "@playwright/test";
import {
  button,
  control,
  expectRunning,
  native,
  number,
  readout,
  saved,
  sceneOf,
  test,
  visit,
} from "./page";
import { expectNothingCut } from "./screen";

const transmission = (page: Page) => number(page, ".finding:has-text('Transmission')");

async function sweep(page: Page) {
  await button(page, "Sweep").click();
  await expect(page.locator("[data-seconds]")).toBeVisible({ timeout: 60_000 });
}

test("a sweep gives the command line's numbers, and a click shows the field there", async ({
  page,
}) => {
  await visit(page, "#scene=filter");
  await expectRunning(page);
  await control(page, "Points").fill("9");
  await sweep(page);

  const { points } = native(
    "sweep",
    "filter",
    "--from",
    "8 GHz",
    "--to",
    "12 GHz",
    "--points",
    "9",
  );
  const file = (await saved(page, () => button(page, "Touchstone").click())).toString();
  const rows = file
    .trim()
    .split("\n")
    .slice(2)
    .map((line) => line.split(" ").map(Number));
  expect(rows.map((row) => row[0])).toEqual(points.map((point) => point.frequency));
  for (const [k, row] of rows.entries()) expect(row[3]).toBeCloseTo(points[k].s[1][0][0], 8);

  const plot = page.getByRole("slider", { name: "Show the field at a frequency" }).first();
  await plot.click({ position: { x: 0.76 * (await plot.boundingBox()).width, y: 20 } });
  await expect(control(page, "Frequency")).toHaveAttribute("aria-valuetext", "11 GHz");
  await expect.poll(() => transmission(page)).toBeCloseTo(Math.hypot(...points[6].s[1][0]), 6);
  await expect(page.locator(".legend").first()).not.toContainText("old");

  await control(page, "Degree").press("ArrowLeft");
  await expect(page.locator(".legend").first()).toContainText("S21 (old)");
});

test("a sweep can be cancelled, and says what it cannot read", async ({ page }) => {
  await visit(page, "#scene=iris&mesh.h=1");
  await control(page, "Points").fill("2000");
  await control(page, "From").fill("5 GHz");
  await button(page, "Sweep").click();
  await expect(page.getByText("port 1 is below cut-off")).toBeVisible();
  await button(page, "Cancel").click();
  await expect(page.getByText(/Stopped at \d+ of 2000 points/)).toBeVisible();

  await control(page, "From").fill("5 ns");
  await button(page, "Sweep").click();
  await expect(page.getByRole("alert")).toContainText("expected a frequency");
});

test("a wave in time becomes one at a frequency, which solves again as that is dragged", async ({
  page,
}) => {
  await visit(page, "#scene=glass-cylinder&mesh.h=0.12");
  await control(page, "Method").selectOption("helmholtz");
  await expect(page.getByText("Mean energy")).toBeVisible();
  await control(page, "Frequency").fill("0.8");
  const settings = ["mesh.h=0.12", "method.name=helmholtz", "sources.0.wavelength=1.25"];
  const report = native("run", "glass-cylinder", ...settings.flatMap((own) => ["--set", own]));
  await expect.poll(() => readout(page, "Error")).toBeCloseTo(report.error.l2, 8);

  await control(page, "Show").selectOption("phase");
  await expect(page.locator(".colour-bar")).toHaveAttribute("data-range", "180");
});

test("fields show SI units and take them", async ({ page }) => {
  await visit(page, "#scene=guide", { still: true });
  await page.getByText("Problem", { exact: true }).click();
  const frequency = control(page, "Sources' frequency");
  await expect(frequency).toHaveValue("10 GHz");
  await frequency.fill("9 ns");
  await frequency.press("Enter");
  await expect(page.getByText("expected a frequency")).toBeVisible();
  await frequency.fill("9500MHz");
  await frequency.press("Enter");
  await expect(frequency).toHaveValue("9.5 GHz");

  const end = control(page, "Time at which studies compare");
  await end.fill("3000 ps");
  await end.blur();
  await expect(end).toHaveValue("3 ns");
  const scene = await sceneOf(page);
  expect(scene.end_time).toBeCloseTo(3 * 299.792458, 8);
  expect(scene.sources[0].wavelength).toBeCloseTo(299.792458 / 9.5, 8);
});

test("lines show their impedance, or their matrix", async ({ page }) => {
  await visit(page, "#scene=coaxial-line&method.degree=3");
  expect(await readout(page, "Impedance")).toBeCloseTo(59.9585 * Math.log(2.5), 2);

  await visit(page, "#scene=coupled-strips");
  const table = page.locator("figure:has(h3:text-is('Capacitances')) table");
  await expect(table.locator("tbody th")).toHaveText(["driven", "quiet", "ground"]);
  // With three conductors, one of which floats, holding that one changes what the first sees.
  const floating = await readout(page, "Capacitance");
  await page.getByText("Problem", { exact: true }).click();
  await control(page, "Wall “quiet”").selectOption("pec");
  await expect.poll(() => readout(page, "Capacitance")).toBeGreaterThan(floating + 0.3);
});

test("a sweep fits a projector", async ({ page }) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await visit(page, "#scene=quarter-wave");
  await page.keyboard.press("p");
  await control(page, "Figure").selectOption("sweep");
  await sweep(page);
  await expectNothingCut(page, "decibels");
  await control(page, "Figure").selectOption("smith");
  await expectNothingCut(page, "Smith chart");
});
