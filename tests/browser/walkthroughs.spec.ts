/** One walk through each main use, to see its numbers reach the screen. */

import { expect } from "@playwright/test";
import { native } from "../support/native";
import {
  button,
  control,
  expectRunning,
  number,
  PLAYING,
  readout,
  saved,
  test,
  visit,
} from "./page";

test("a lecturer studies two fluxes beside the running field, and loads a level", async ({
  page,
}) => {
  await visit(page, "#scene=square&mesh.h=0.1&mode=[1,1]", PLAYING);
  await page.keyboard.press("c");
  await expect(page.getByText("The study took")).toBeVisible();
  expect(await number(page, ".finding")).toBeCloseTo(2, 0);
  await expectRunning(page);

  await control(page, "Flux").selectOption("godunov");
  await button(page, "Convergence study").click();
  await expect(page.locator(".pick")).toHaveCount(8);
  await expect(page.locator(".legend li")).toHaveText([/^MUSCL: order [12]/, /^Godunov: order 0/]);
  await button(page, "Load MUSCL at h = 0.05").click();
  await expect.poll(() => readout(page, "Cells")).toBeGreaterThan(900);
  await expect(control(page, "Flux")).toHaveValue("muscl");
});

test("a student refines an electrostatic problem, and gets the command line's error", async ({
  page,
}) => {
  await visit(page, "#scene=charge-4");
  for (let k = 0; k < 6; k++) await control(page, "Mesh size").press("ArrowLeft");
  await expect(control(page, "Mesh size")).toHaveAttribute("aria-valuetext", "h = 0.1");
  const { error } = native("run charge-4 --set mesh.h=0.1");
  await expect.poll(() => readout(page, "L2 error")).toBeCloseTo(error.l2, 10);
  await expect(page.getByRole("group", { name: "The matrix K" })).toBeVisible();
});

test("an engineer sweeps a filter, saves Touchstone, and clicks a frequency", async ({ page }) => {
  await visit(page, "#scene=filter");
  await control(page, "Points").fill("9");
  await button(page, "Sweep").click();
  await expect(page.locator("[data-seconds]")).toBeVisible({ timeout: 60_000 });
  const file = (await saved(page, () => button(page, "Touchstone").click())).toString();
  const at11GHz = file.trim().split("\n").at(-3).split(" ").map(Number);

  const plot = page.getByRole("slider", { name: "Show the field at a frequency" }).first();
  await plot.click({ position: { x: 0.76 * (await plot.boundingBox()).width, y: 20 } });
  await expect(control(page, "Frequency")).toHaveAttribute("aria-valuetext", "11 GHz");
  await expect
    .poll(() => number(page, ".finding:has-text('Transmission')"))
    .toBeCloseTo(Math.hypot(at11GHz[3], at11GHz[4]), 6);
});
