import { expect } from "@playwright/test";
import {
  button,
  control,
  expectRunning,
  native,
  number,
  readout,
  takeSteps,
  test,
  time,
  visit,
} from "./page";

test("Poisson re-solves as the mesh is refined, from h = 0.8", async ({ page }) => {
  await visit(page, "#scene=charge-4");
  await control(page, "Mesh size").press("End");
  await expect.poll(() => readout(page, "Cells")).toBe(8);
  for (let k = 0; k < 18; k++) await control(page, "Mesh size").press("ArrowLeft");
  await expect(control(page, "Mesh size")).toHaveAttribute("aria-valuetext", "h = 0.1");
  const { error } = native("run", "charge-4", "--set", "mesh.h=0.1");
  await expect.poll(() => readout(page, "L2 error")).toBeCloseTo(error.l2, 10);
  expect(await readout(page, "H1 error")).toBeCloseTo(error.h1, 8);
  await expect(page.getByRole("img", { name: "The sparsity pattern of K" })).toBeVisible();

  await page.getByText("Problem", { exact: true }).click();
  await control(page, "Walls").selectOption("pmc");
  await expect(page.getByRole("alert")).toContainText("no wall has a fixed potential");
  await button(page, "Hold the walls at 0 V").click();
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("the mesher's replay improves the mesh", async ({ page }) => {
  await visit(page, "#scene=round-hole", { still: true });
  await page.getByText("Mesh", { exact: true }).click();
  await button(page, "Watch the mesher").click();
  const first = await number(page, ".finding");
  await control(page, "Iteration").press("End");
  await expect.poll(() => number(page, ".finding")).toBeGreaterThan(Math.max(first + 0.05, 0.93));
});

test("finite elements keep the problem, and beta decides whether a long step survives", async ({
  page,
}) => {
  await visit(page);
  await control(page, "Method").selectOption("fetd");
  await expect(control(page, "Flux")).toHaveCount(0);
  await control(page, "Courant number").fill("40");
  await expect(page.getByText("always stable")).toBeVisible();
  await expectRunning(page);
  await expect(page.getByText("100.00% of start")).toBeVisible();
  await control(page, "Newmark beta").fill("0");
  await expect(page.getByRole("alert")).toContainText("blew up");
  await button(page, "Use β = 1/4").click();
  await expect(page.getByRole("alert")).toHaveCount(0);
  await expectRunning(page);
});

test("resonances can be clicked through, and the false one goes with edge elements", async ({
  page,
}) => {
  await visit(page, "#scene=spurious");
  await expect(page.getByRole("button", { name: /^Mode 8/ })).toContainText("no match");
  await page.getByRole("button", { name: /^Mode 3 / }).click();
  await expect.poll(() => readout(page, "k²").then(Math.sqrt)).toBeCloseTo(Math.SQRT2, 2);
  await control(page, "Basis").selectOption("edge");
  await expect(page.getByText("no match")).toHaveCount(0);
});

test("the mimetic sliders change the scheme and the grid", async ({ page }) => {
  await visit(page, "#scene=skewed", { still: true });
  const start = await readout(page, "Energy");
  await takeSteps(page, 3);
  expect(await readout(page, "Energy")).toBeCloseTo(start, 12);
  await control(page, "Alpha 1").fill("1");
  await expect(control(page, "Time stepper")).toHaveValue("Backward Euler");
  await takeSteps(page, 6);
  expect(await readout(page, "Energy")).toBeLessThan(0.999 * start);
  await control(page, "Alpha 2").fill("0");
  await control(page, "Alpha 1").fill("0");
  await expect(page.getByText("unstable for every time step").first()).toBeVisible();
  await control(page, "Distortion").fill("0");
  await expect.poll(() => time(page)).toBe(0);
  await expect(page.getByRole("heading", { name: "Largest |div B|" })).toBeVisible();

  await control(page, "Scene").selectOption("horn");
  await expect(page.locator(".caption h2")).toHaveText("Horn");
  await control(page, "Method").selectOption("mimetic");
  await expect(control(page, "Kind of mesh")).toHaveValue("staircase");
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("an unstable pair warns, blows up, shows where, and is mended in a click", async ({
  page,
}) => {
  await visit(page, "#scene=square&view.speed=2");
  await control(page, "Flux").selectOption("centred");
  await expect(page.getByText("with Lax-Wendroff is unstable")).toBeVisible();
  await control(page, "Time stepper").selectOption("euler");
  await expect(page.getByRole("alert")).toContainText("The run blew up");
  await expect(page.getByText("It began here")).toBeVisible();
  await expect(button(page, "Play")).toBeVisible();
  expect(Number.isFinite(await readout(page, "Energy"))).toBe(true);
  await button(page, "Use leapfrog").click();
  await expect(page.getByRole("alert")).toHaveCount(0);
  await expectRunning(page);
});

test("a click drops a pulse, and the error is no longer claimed", async ({ page }) => {
  await visit(page);
  await page.mouse.click(560, 380);
  await expect.poll(() => readout(page, "Energy")).toBeGreaterThan(0.13);
  await expect(page.locator(".readouts").getByText("Error")).toHaveCount(0);
});

test("a port's reflection and a probe's spectrum are measured in GHz", async ({ page }) => {
  await visit(page, "#scene=guide&view.speed=400&mesh.h=2");
  await button(page, "Place probes").click();
  await page.mouse.click(600, 365);
  await expect(page.locator(".peak").first()).toHaveText(/^(9\.9|10\.0)/);
  await expect(page.getByText("Frequency (GHz)")).toBeVisible();
  await expect.poll(() => number(page, ".finding")).toBeLessThan(0.01);
  await expect(page.locator(".clock")).toContainText("ns");
});
