/** Higher order on the page: its controls, studies, inspector and marks. */

import { expect, type Page } from "@playwright/test";
import {
  button,
  control,
  expectRunning,
  native,
  number,
  readout,
  sceneOf,
  test,
  visit,
} from "./page";
import { expectInView, expectNothingCut } from "./screen";

const plot = (page: Page) => page.locator("figure:has(h3:text-is('Convergence'))");

async function study(page: Page, curves: number) {
  await button(page, "Convergence study").click();
  await expect(plot(page).locator(".legend li")).toHaveCount(curves, { timeout: 60_000 });
  await expect(button(page, "Convergence study")).toBeVisible({ timeout: 60_000 });
}

test("the method brings its sliders and RK4, and a degree follows only where it fits", async ({
  page,
}) => {
  await visit(page, "#scene=disc&mesh.h=0.5");
  await expect(control(page, "Degree")).toHaveCount(0);
  await control(page, "Method").selectOption("dg");
  await expect(control(page, "Degree")).toHaveValue("3");
  await expect(control(page, "Upwinding")).toHaveValue("1");
  await expect(control(page, "Time stepper")).toHaveValue("rk4");
  await expect(control(page, "Curved cells")).toBeChecked();
  await expectRunning(page);

  await control(page, "Degree").fill("8");
  await expect.poll(() => readout(page, "Error")).toBeLessThan(1e-6);
  await control(page, "Curved cells").uncheck();
  await expect.poll(() => readout(page, "Error")).toBeGreaterThan(1e-2);

  await control(page, "Method").selectOption("fetd");
  await expect(page.locator(".message").first()).toContainText("Degree from 8 to 1");
  await control(page, "Degree").fill("4");
  await control(page, "Method").selectOption("modes");
  await expect(control(page, "Degree")).toHaveValue("4");
  await control(page, "Basis").selectOption("edge");
  await control(page, "Method").selectOption("fvtd");
  await expect(control(page, "Time stepper")).toHaveValue("lax-wendroff");
  await expect(page.getByRole("alert")).toHaveCount(0);
  expect((await sceneOf(page)).method.degree).toBeUndefined();
});

test("a study of the degree is a straight line, and shares a plot against unknowns", async ({
  page,
}) => {
  await visit(page, "#scene=disc&mesh.h=0.5", { still: true });
  await study(page, 1);
  await control(page, "Method").selectOption("dg");
  await control(page, "Refine").selectOption("degree");
  await study(page, 1);
  const { factor } = native(
    "converge",
    "disc",
    "--set",
    "mesh.h=0.5",
    "--set",
    "method.name=dg",
    "--degree",
  );
  expect(await number(page, ".finding")).toBeCloseTo(factor, 4);

  const points = await plot(page)
    .getByRole("button", { name: /^Load/ })
    .evaluateAll((all) => all.map((point) => point.getBoundingClientRect().toJSON()));
  const [first, last] = [points[0], points.at(-1)];
  for (const [k, { x, y }] of points.entries()) {
    const share = k / (points.length - 1);
    expect(x).toBeCloseTo(first.x + share * (last.x - first.x), 0);
    expect(Math.abs(y - first.y - share * (last.y - first.y))).toBeLessThan(
      0.05 * (last.y - first.y),
    );
  }

  await control(page, "Plot against").selectOption("unknowns");
  await expect(plot(page).locator(".legend li")).toHaveText([/^MUSCL/, /^DG, by degree/]);
  await plot(page)
    .getByRole("button", { name: /Degree = 5$/ })
    .press("Enter");
  await expect(control(page, "Degree")).toHaveValue("5");
});

test("Unknowns marks the nodes, and the inspector shows the basis functions", async ({ page }) => {
  const marks = async () =>
    (await page.locator(".unknowns path").getAttribute("d")).split("M").length - 1;
  await visit(
    page,
    "#scene=square&mesh.kind=structured&mesh.h=0.5&method.name=dg&view.unknowns=true",
    { still: true },
  );
  await expect.poll(marks).toBe(8 * 10);
  await page.mouse.click(500, 250);
  await expect(page.locator(".basis canvas")).toHaveCount(10);
  await control(page, "Degree").fill("5");
  await expect(page.locator(".basis canvas")).toHaveCount(21);
  await expect.poll(marks).toBe(8 * 21);
});

test("at the top degrees every figure fits a small projector", async ({ page }) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  for (const method of ["method.name=dg&method.degree=8", "method.name=fetd&method.degree=6"]) {
    await visit(page, `#scene=disc&mesh.h=0.8&${method}`, { still: true });
    await page.keyboard.press("p");
    await page.mouse.click(300, 300);
    await expect(page.locator(".basis canvas").first()).toBeVisible();
    await page.keyboard.press("f");
    for (let turn = 0; turn < 7; turn++) {
      await expectNothingCut(page, `${method}, table ${turn}`);
      await button(page, "More tables").click();
    }
    await study(page, 1);
    expect(await expectInView(page, plot(page).locator("svg.chart"))).toBeGreaterThan(0.2);
    await expectNothingCut(page, method);
  }
});
