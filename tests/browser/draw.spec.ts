/** Drawing a problem with the pointer and the keyboard. */

import { expect, type Page } from "@playwright/test";
import {
  button,
  control,
  PIXELS,
  readout,
  sceneOf,
  screenshot,
  takeSteps,
  test,
  visit,
} from "./page";

async function startProblem(page: Page, kind: string) {
  await visit(page);
  await control(page, "Scene").selectOption({ label: "New problem" });
  await control(page, "Kind of problem").selectOption({ label: kind });
}

async function fill(page: Page, values: Record<string, number>) {
  for (const [label, value] of Object.entries(values)) await control(page, label).fill(`${value}`);
}

async function addBox(page: Page, purpose: string, [x0, y0, x1, y1]: number[]) {
  await control(page, "Add a shape as").selectOption(purpose);
  await button(page, "Add a rectangle").click();
  await fill(page, { "Min x": x0, "Min y": y0, "Max x": x1, "Max y": y1 });
}

/** Waits for the running scene to catch up with the controls. */
const expectScene = (page: Page, part: Record<string, unknown>) =>
  expect.poll(() => sceneOf(page)).toMatchObject(part);

const labels = (page: Page) => page.locator(".lettering text");

test("a drawn scatterer can be undone, shared, and gives the same numbers elsewhere", async ({
  page,
  browser,
}) => {
  await visit(page, "#scene=point-source&mesh.h=0.25");
  const empty = await readout(page, "Cells");
  await button(page, "Draw").click();
  await button(page, "Add a disc").click();
  await control(page, "Centre x").fill("1");
  await control(page, "Centre y").fill("0.5");
  const grip = await page.getByRole("button", { name: /^conductor 1/ }).boundingBox();
  const [x, y] = [
    (grip?.x ?? 0) + (grip?.width ?? 0) / 2,
    (grip?.y ?? 0) + (grip?.height ?? 0) / 2,
  ];
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x, y + 90, { steps: 4 });
  await page.mouse.up();
  const dragged = await control(page, "Centre y").inputValue();
  expect(Number(dragged)).toBeLessThan(0);
  await page.getByRole("button", { name: /^Radius/ }).press("ArrowRight");
  await expect(control(page, "Radius")).toHaveValue("0.55");
  await button(page, "Delete").click();
  await expect(control(page, "Selected").locator("option")).toHaveCount(3);
  await button(page, "Undo").click();
  await button(page, "Undo").click();
  await button(page, "Redo").click();
  await button(page, "Done").click();
  await expect.poll(() => readout(page, "Cells")).not.toBe(empty);
  const scene = await sceneOf(page);
  expect(scene.domain.of[1]).toEqual({
    shape: "disc",
    centre: [1, Number(dragged)],
    radius: 0.55,
    name: "conductor 1",
  });

  await button(page, "Share and save").click();
  await expect(page.getByRole("img", { name: "A QR code of the link" })).toBeVisible();
  await expect(control(page, "Link")).toHaveValue(/0\.55|packed/);
  const other = await browser.newPage();
  await visit(other, await control(page, "Link").inputValue());
  await button(page, "Close").click();
  expect(await sceneOf(other)).toEqual(scene);
  for (const each of [page, other]) await takeSteps(each, 4);
  expect(await readout(page, "Energy")).toBeGreaterThan(0);
  expect(await readout(other, "Energy")).toBe(await readout(page, "Energy"));
});

test("a clicked wall takes a boundary condition", async ({ page }) => {
  await visit(page, "#scene=disc");
  await button(page, "Draw").click();
  const box = await page.locator(".figure").boundingBox();
  await page.mouse.click((box?.x ?? 0) + 3, (box?.y ?? 0) + (box?.height ?? 0) / 2);
  await control(page, "Wall “shape 1”").selectOption("absorbing");
  await expect(page).toHaveURL(/absorbing/);
});

test("a box may be typed or dragged in any order, and the view follows the domain", async ({
  page,
}) => {
  await startProblem(page, "Waves");
  await control(page, "Selected").selectOption({ label: "domain (rectangle)" });
  const typed = { "Min x": "40.5", "Min y": "30", "Max x": "10", "Max y": "-2" };
  await control(page, "Min x").selectText();
  for (const [label, text] of Object.entries(typed)) {
    await page.keyboard.type(text, { delay: 60 });
    await expect(control(page, label)).toHaveValue(text);
    await expect(page.getByRole("alert")).toHaveCount(0);
    await page.keyboard.press("Tab");
  }
  await expect(control(page, "Min x")).toHaveValue("10");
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
  await expect(control(page, "Min x")).toHaveValue("25");
  await expect(control(page, "Min y")).toHaveValue("15");
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test.describe("with the field drawn", () => {
  test.use(PIXELS);

  test("materials are tinted where they lie, and labelled with what is not vacuum's", async ({
    page,
  }) => {
    await startProblem(page, "Waves");
    await control(page, "Mesh lines").uncheck();
    await addBox(page, "material", [0, 0, 4, 2]);
    await fill(page, { Permittivity: 2, Permeability: 3, Conductivity: 0.5 });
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
});
