/** The Dispersion view, against Yee's formula and the run beside it; and choosing periodic walls. */

import { expect, type Page } from "@playwright/test";
import { button, test, visit } from "./page";
import { expectNothingCut } from "./screen";

const YEE = "#scene=ring&method.name=mimetic&mesh.kind=grid";

/** How many degrees late Yee's grid is along an axis, after ten wavelengths of ten cells. */
function yeeLag(courant: number) {
  const [k, dt] = [Math.PI / 5, courant / 2];
  return Math.round(3600 * (1 - (2 * Math.asin(dt * Math.sin(k / 2))) / (k * dt)));
}

async function open(page: Page, address: string) {
  await visit(page, address);
  await button(page, "Dispersion").click();
}

test("the sentence follows the Courant number, and gives way when the step is unstable", async ({
  page,
}) => {
  await open(page, YEE);
  const verdict = page.locator(".verdict");
  await expect(verdict).toContainText(`${yeeLag(0.5)} degrees late and keeps all`);
  await expect(page.getByText("On a lattice of squares")).toBeVisible();
  await expect(page.getByText("this wave: 10").first()).toBeVisible();

  const slider = page.getByLabel("Courant number");
  for (let k = 0; k < 5; k++) await slider.press("ArrowRight");
  const courant = Number(await slider.getAttribute("aria-valuetext"));
  expect(courant).toBeGreaterThan(0.7);
  await expect(verdict).toContainText(`${yeeLag(courant)} degrees late`);

  await open(page, `${YEE}&method.courant=1.6`);
  await expect(verdict).toContainText("unstable on the lattice");
  await expect(page.locator(".legend").first()).toContainText("unstable");
  await expect(page.locator(".tab svg.chart circle[fill^='#']")).toHaveCount(0);
});

test("panes overlay, and every branch can be shown", async ({ page }) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await open(page, "#scene=ring");
  await button(page, "Compare").click();
  await page.getByLabel("Flux").selectOption("godunov");
  await expect(page.locator(".verdict").nth(0)).toContainText("early");
  await expect(page.locator(".verdict").nth(1)).toContainText("late");
  await expect(page.locator(".legend").first()).toContainText("2. Godunov");
  await button(page, "Show every branch").click();
  await expect(page.locator("figure", { hasText: "Branches" })).toContainText("Soon damped");
  const tabs = page.locator(".tabs");
  expect(await tabs.evaluate((own) => own.scrollWidth - own.clientWidth)).toBe(0);

  await page.keyboard.press("p");
  for (const name of ["speed", "damping", "directions", "branches"]) {
    await page.getByLabel("Figure").selectOption(name);

    await expect(page.locator(`.showcase[data-figure=${name}] svg.chart`)).toBeVisible();
    await expectNothingCut(page, name);
  }
});

test("a scene with no wave in a plane offers no dispersion", async ({ page }) => {
  for (const scene of ["cube", "l-modes"]) {
    await visit(page, `#scene=${scene}`);
    await expect(button(page, "Measure")).toBeVisible();
    await expect(button(page, "Dispersion")).toHaveCount(0);
  }
});

test("making one wall periodic takes its partner along", async ({ page }) => {
  await visit(page, "#scene=point-source&walls.left=pec");
  await page.getByText("Problem", { exact: true }).click();
  await page.getByLabel(/left/i).selectOption("periodic");
  await expect(page).toHaveURL(/walls\.right=periodic/);
  await expect(page.getByRole("alert")).toHaveCount(0);
});
