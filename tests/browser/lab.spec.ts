import { expect } from "@playwright/test";
import { button, control, expectRunning, number, readout, saved, test, visit } from "./page";

test("studies run beside the field, overlay, load a mesh, and can be cancelled", async ({
  page,
}) => {
  await visit(page, "#scene=square&mesh.h=0.1&mode=[1,1]");
  await page.keyboard.press("c");
  await expect(page.getByText("The study took")).toBeVisible();
  expect(await number(page, ".finding")).toBeCloseTo(2, 0);
  await expect(page.locator(".slope")).toHaveText("2");
  await expectRunning(page);

  await control(page, "Flux").selectOption("godunov");
  await button(page, "Convergence study").click();
  await expect(page.locator(".pick")).toHaveCount(8);
  await expect(page.locator(".legend li")).toHaveText([
    /^MUSCL: order [12]\.\d\d/,
    /^Godunov: order 0\.[78]\d/,
  ]);
  await control(page, "Plot against").selectOption("unknowns");
  expect((await saved(page, () => button(page, "CSV").click())).toString()).toContain(
    '"Unknowns","Error"',
  );

  await button(page, "Load MUSCL at h = 0.05").click();
  await expect.poll(() => readout(page, "Cells")).toBeGreaterThan(900);
  await expect(control(page, "Flux")).toHaveValue("muscl");

  await visit(page, "#scene=square&end_time=5000");
  await button(page, "Convergence study").click();
  await button(page, /^Cancel/).click();
  await expect(button(page, "Convergence study")).toBeVisible();
  await expect.poll(() => page.workers().length).toBeLessThanOrEqual(3);
  await expectRunning(page);
});

test("moving Mesh size by hand leaves points that find the slope", async ({ page }) => {
  await visit(page, "#scene=square&mesh.h=0.1&mode=[1,1]", { still: true });
  await button(page, "Order").click();
  for (const points of [2, 3]) {
    for (let k = 0; k < 6; k++) await control(page, "Mesh size").press("ArrowLeft");
    await expect.poll(() => page.locator(".pick").count()).toBeGreaterThanOrEqual(points);
  }
  expect(Math.abs((await number(page, ".finding")) - 2)).toBeLessThan(0.25);
});

test("four panes keep the same time, to within half a step each", async ({ page }) => {
  await visit(page);
  await button(page, "Compare").click();
  await control(page, "Flux").selectOption("godunov");
  await button(page, "Compare").click();
  await control(page, "Method").selectOption("fetd");
  await button(page, "Compare").click();
  await control(page, "Method").selectOption("mimetic");
  await expect(page.locator(".pane-label")).toHaveText([
    /MUSCL/,
    /Godunov/,
    /Finite elements/,
    /Mimetic/,
  ]);
  for (let k = 0; k < 4; k++) {
    await expectRunning(page);
    const panes = await page
      .locator(".pane-label")
      .evaluateAll((labels) =>
        labels.map(({ dataset }) => [Number(dataset.time), Number(dataset.dt)]),
      );
    expect(Math.max(...panes.map(([t, dt]) => t - dt / 2))).toBeLessThanOrEqual(
      Math.min(...panes.map(([t, dt]) => t + dt / 2)) + 1e-12,
    );
  }
  await expect(page.locator("figure").first().locator(".legend li")).toHaveCount(4);
  await button(page, "Close pane 1").click();
  await expect(page.locator(".pane-label")).toHaveText([/Godunov/, /Finite elements/, /Mimetic/]);
});

test("the eigenvalues cross the edge at the marked limit, and the table chooses a pair", async ({
  page,
}) => {
  await visit(page, "#scene=square&mesh.kind=structured&mesh.h=0.1&end_time=20", { still: true });
  await button(page, "Stability").click();
  await expect(page.getByText("no mode grows")).toBeVisible();
  expect(await number(page, ".slider")).toBeCloseTo(0.99, 1);
  await control(page, "Courant number").fill("1.1");
  await expect(page.getByText("the worst mode grows")).toBeVisible();
  await page.getByTitle("Centred with RK4").click();
  await expect(control(page, "Time stepper")).toHaveValue("rk4");
  await expect(page.getByText("no mode grows")).toBeVisible();
});

test("a click while paused looks inside the cell", async ({ page }) => {
  await visit(page, "#scene=square&mesh.h=0.2", { still: true });
  await page.mouse.click(500, 320);
  await button(page, "Corrector").click();
  const column = await page
    .locator("table", { hasText: "adds to the rate" })
    .locator("tbody tr td:nth-child(2) data")
    .evaluateAll((all) => all.map((cell) => Number(cell.value)));
  expect(column).toHaveLength(4);
  expect(column[0] + column[1] + column[2]).toBeCloseTo(column[3], 12);

  await visit(page, "#scene=cube&mesh.h=0.25", { still: true });
  await page.mouse.click(570, 460);
  await expect(page.locator("table", { hasText: "Barycentre" }).locator("tbody tr")).toHaveCount(4);
});
