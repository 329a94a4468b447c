/** Drawing a problem of one's own. */

import { expect, type Page } from "@playwright/test";
import { button, control, readout, sceneOf, screenshot, test, visit } from "./page";

test.use({ deviceScaleFactor: 1 });

async function startProblem(page: Page, kind: string) {
  await visit(page, "", { still: true });
  await control(page, "Scene").selectOption({ label: "New problem" });
  await control(page, "Kind of problem").selectOption({ label: kind });
}

async function fill(page: Page, values: Record<string, number>) {
  for (const [label, value] of Object.entries(values)) await control(page, label).fill(`${value}`);
}

async function addBox(page: Page, purpose: string, [x0, y0, x1, y1]: number[]) {
  await control(page, "Add a shape as").selectOption(purpose);
  await button(page, "Add a rectangle").click();
  await fill(page, { "Least x": x0, "Least y": y0, "Greatest x": x1, "Greatest y": y1 });
}

/** The running scene catches up with the controls. */
const expectScene = (page: Page, part: Record<string, unknown>) =>
  expect.poll(() => sceneOf(page)).toMatchObject(part);

const labels = (page: Page) => page.locator(".lettering text");

test("a new problem keeps nothing of a built-in scene, takes a title, and can be undone", async ({
  page,
}) => {
  await visit(page, "#scene=charge-r", { still: true });
  const before = await sceneOf(page);
  await button(page, "Draw").click();
  await button(page, "New problem").click();
  await expect(control(page, "Title")).toHaveValue("Untitled problem");
  await expect(control(page, "Kind of problem")).toHaveValue("potential");
  await control(page, "Title").fill("Mine");
  await expect(page.locator(".caption h2")).toHaveText("Mine");

  const scene = await sceneOf(page);
  expect(scene).toMatchObject({ description: "", domain: { shape: "rectangle" }, regions: [] });
  expect([scene.charge, scene.exact, scene.initial, scene.mode].filter(Boolean)).toEqual([]);

  await button(page, "Undo").click();
  await button(page, "Undo").click();
  await expect.poll(() => sceneOf(page)).toEqual(before);
});

test("undoing a new problem back to a solid leaves Draw", async ({ page }) => {
  await visit(page, "#scene=cube&mesh.h=0.25", { still: true });
  await control(page, "Scene").selectOption({ label: "New problem" });
  await expect(page.locator(".caption h2")).toHaveText("Untitled problem");
  await button(page, "Undo").click();
  await expect(page.getByRole("region", { name: "Results" })).toBeVisible();
});

test("a microstrip is drawn from nothing, with no charge, and has its capacitance", async ({
  page,
}) => {
  await startProblem(page, "Electrostatics");
  await addBox(page, "material", [0, 0, 4, 0.6]);
  await fill(page, { Epsilon: 4.4 });
  await button(page, "+ Sheet").click();
  await fill(page, { "Corner 1 x": 1.5, "Corner 1 y": 0.6, "Corner 2 x": 2.5, "Corner 2 y": 0.6 });
  await expect(labels(page)).toHaveText(["ε = 4.4", "1 V", "0 V", "0 V", "0 V", "0 V"]);
  await button(page, "Done").click();

  // Hammerstad's formulas give 12.6 in the open. The box and the coarse mesh each add a little.
  await expect.poll(() => readout(page, "Capacitance")).toBeGreaterThan(12.6);
  await expect.poll(() => readout(page, "Capacitance")).toBeLessThan(14.5);
  expect((await sceneOf(page)).charge ?? null).toBeNull();
});

test("materials are tinted where they lie, and labelled with what is not vacuum's", async ({
  page,
}) => {
  await startProblem(page, "Waves");
  await control(page, "Mesh lines").uncheck();
  await addBox(page, "material", [0, 0, 4, 2]);
  await fill(page, { Epsilon: 2, Mu: 3, Sigma: 0.5 });
  await addBox(page, "conductor", [1, 0.5, 3, 1.5]);
  await expect(labels(page)).toHaveText(["ε = 2, μ = 3, σ = 0.5"]);

  const isTinted = async (x: number, y: number) => {
    const box = await page.locator(".figure.ground").boundingBox();
    if (!box) throw new Error("The domain is not drawn.");
    const [red, green] = (await screenshot(page))(
      Math.round(box.x + (box.width * x) / 4),
      Math.round(box.y + box.height * (1 - y / 3)),
    );
    return green - red > 20;
  };
  await expect.poll(() => isTinted(3.5, 1.8)).toBe(true);
  expect(await isTinted(3.5, 2.5)).toBe(false);
  expect(await isTinted(2.6, 0.8)).toBe(false);

  await button(page, "Done").click();
  await expect(page.locator(".shading, .lettering")).toHaveCount(0);
});

test("each conductor has a potential of its own, which stays with it", async ({ page }) => {
  await startProblem(page, "Electrostatics");
  const potential = control(page, "Potential");
  await button(page, "Add a disc").click();
  await expect(potential).toHaveValue("1");
  await button(page, "Add a rectangle").click();
  await expect(potential).toHaveValue("0");
  await potential.fill("7");
  await expect(labels(page).nth(1)).toHaveText("7 V");
  await button(page, "+ Sheet").click();
  await expect(potential).toHaveValue("0");

  await control(page, "Selected").selectOption({ label: "conductor 1 (disc)" });
  await button(page, "Delete").click();
  await control(page, "Selected").selectOption({ label: "conductor 2 (rectangle)" });
  await expect(potential).toHaveValue("7");
  await button(page, "Add a disc").click();
  await expect(potential).toHaveValue("1");
  await expectScene(page, { walls: { "conductor 2": { potential: "7" } } });
});

test("a hole with no name is given one along with its potential", async ({ page }) => {
  const of = [
    { shape: "disc", radius: 1 },
    { shape: "disc", radius: 0.3 },
  ];
  const domain = JSON.stringify({ shape: "difference", of });
  await visit(page, `#scene=charge-r&domain=${domain}`, { still: true });
  await button(page, "Draw").click();
  await control(page, "Selected").selectOption({ label: "hole (disc)" });
  await control(page, "Potential").fill("2");
  await expect(labels(page)).toHaveText(["2 V", "0 V"]);
});

test("a wave problem turned electrostatic has a field to see, and one undo turns it back", async ({
  page,
}) => {
  await startProblem(page, "Waves");
  await control(page, "Walls").selectOption("absorbing");
  await button(page, "Add a disc").click();
  await control(page, "Kind of problem").selectOption("potential");
  await expectScene(page, {
    method: { name: "poisson" },
    walls: { default: "pec", "conductor 1": { potential: 1 } },
  });
  await button(page, "Undo").click();
  await expectScene(page, { method: { name: "fvtd" }, walls: { default: "absorbing" } });
});

test("a box may be typed or dragged in any order, and the view follows the domain", async ({
  page,
}) => {
  await startProblem(page, "Waves");
  await control(page, "Selected").selectOption({ label: "domain (rectangle)" });
  const typed = { "Least x": "40.5", "Least y": "30", "Greatest x": "10", "Greatest y": "-2" };
  await control(page, "Least x").selectText();
  for (const [label, text] of Object.entries(typed)) {
    await page.keyboard.type(text, { delay: 60 });
    await expect(control(page, label)).toHaveValue(text);
    await expect(page.getByRole("alert")).toHaveCount(0);
    await page.keyboard.press("Tab");
  }
  await expect(control(page, "Least x")).toHaveValue("10");
  await expectScene(page, { domain: { min: [10, -2], max: [40.5, 30] } });
  await expect(page.locator(".figure.ground")).toBeInViewport({ ratio: 1 });

  await addBox(page, "conductor", [20, 10, 25, 15]);
  await control(page, "Title").focus();
  await expectScene(page, { domain: { of: [{}, { min: [20, 10], max: [25, 15] }] } });
  const box = await page.locator(".figure.selected").boundingBox();
  if (!box) throw new Error("The box is not drawn.");
  await page.getByRole("button", { name: /^Corner 1/ }).hover();
  await page.mouse.down();
  await page.mouse.move(box.x + 2 * box.width, box.y - box.height, { steps: 8 });
  await page.mouse.up();
  await expect(control(page, "Least x")).toHaveValue("25");
  await expect(control(page, "Least y")).toHaveValue("15");
  await expect(page.getByRole("alert")).toHaveCount(0);
});
