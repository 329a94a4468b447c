/** Meshes that refine themselves, and studies of one number. */

import { expect, type Page } from "@playwright/test";
import {
  button,
  control,
  mapping,
  native,
  number,
  placeAt,
  readout,
  screenshot,
  test,
  visit,
} from "./page";
import { expectNothingCut, numbersIn } from "./screen";

test.use({ deviceScaleFactor: 1 });

const round = (page: Page) => number(page, ".round");
const expectPhase = (page: Page, phase: string) =>
  expect(page.locator(".round")).toHaveAttribute("data-phase", phase, { timeout: 60_000 });

async function fieldPixels(page: Page) {
  const box = await page.locator(".clear").boundingBox();
  const pixel = await screenshot(page);
  const all = [];
  for (let y = Math.ceil(box.y); y < box.y + box.height; y++)
    for (let x = Math.ceil(box.x); x < box.x + box.width; x++) all.push(pixel(x, y));
  return all;
}

const isLit = ([r, g, b]: number[]) => r > 165 && b > 135 && g < 0.7 * b;

test("Step takes one round, with the marked cells lit until the last", async ({ page }) => {
  await visit(page, "#scene=l-corner&mesh.h=0.5&mesh.adapt.unknowns=40", { still: true });
  const { levels } = native(
    ..."converge l-corner --adapt --set mesh.h=0.5 --set mesh.adapt.unknowns=40".split(" "),
  );
  for (const [k, level] of levels.entries()) {
    await expect.poll(() => round(page)).toBe(k);
    const isLast = k === levels.length - 1;
    await expectPhase(page, isLast ? "unknowns" : "mark");
    expect(await readout(page, "Cells")).toBe(level.cells);
    expect(await readout(page, "Estimate")).toBeCloseTo(level.estimate, 9);
    await expect(page.getByRole("button", { name: /^Load .* at Round/ })).toHaveCount(k + 1);
    await expect
      .poll(async () => (await fieldPixels(page)).filter(isLit).length > 2000)
      .toBe(!isLast);
    await button(page, "Step").click();
  }
  await button(page, "Reset").click();
  await expect.poll(() => round(page)).toBe(0);
});

test("a corner far from the middle is drawn cleanly from very close", async ({ page }) => {
  // The corner's coordinates are not those of any number in single precision.
  const scene = {
    domain: {
      shape: "difference",
      of: [
        { shape: "rectangle", min: [-3, -1], max: [1, 1] },
        { shape: "rectangle", min: [0.3, -1], max: [1, -0.1] },
      ],
    },
    method: { name: "poisson", degree: 4 },
    mesh: { h: 0.7, adapt: { unknowns: 9000 } },
    charge: 1,
    view: { mesh: false },
  };
  const changes = Object.entries(scene).map(
    ([key, value]) => `${key}=${encodeURIComponent(JSON.stringify(value))}`,
  );
  await visit(page, `#scene=charge-4&exact=null&${changes.join("&")}`);
  await expectPhase(page, "unknowns");

  let [x, y] = [560, 330];
  let perPixel = 1;
  for (let pass = 0; pass < 9; pass++) {
    const [near, far] = [await placeAt(page, x - 10, y - 10), await placeAt(page, x - 50, y - 10)];
    perPixel = (near[0] - far[0]) / 40;
    [x, y] = [x - 10 + (0.3 - near[0]) / perPixel, y - 10 + (near[1] + 0.1) / perPixel].map(
      Math.round,
    );
    await page.mouse.move(x, y);
    if (pass < 8) await page.mouse.wheel(0, -1500);
  }
  expect(perPixel).toBeLessThan(1e-8);

  // The two walls meet within a pixel or two of where they should, and the field has no holes.
  await page.mouse.move(5, 5);
  await page.waitForTimeout(500);
  const pixel = await screenshot(page);
  const isOutside = (across: number, down: number) =>
    pixel(x + across, y + down).every((value) => value > 200);
  const holes = [];
  for (let along = 4; along < 120; along++) {
    expect([isOutside(4, along), isOutside(along, 4)]).toEqual([true, true]);
    expect([isOutside(-2, along), isOutside(along, -2)]).toEqual([false, false]);
    for (let across = -60; across < 60; across++)
      if (isOutside(across, -along)) holes.push([across, -along]);
  }
  expect(holes).toEqual([]);
});

test("the smallest cells of an adapted mesh still show as mesh", async ({ page }) => {
  await visit(page, "#scene=l-corner&mesh.h=0.5&mesh.adapt.unknowns=600&view.contours=false");
  await expectPhase(page, "unknowns");
  const place = await mapping(page, [500, 280]);
  const [[x0, y0], [x1]] = [place(500, 280), place(501, 280)];
  const [x, y] = [500 - x0 / (x1 - x0), 280 + y0 / (x1 - x0)].map(Math.round);
  // The mean green of a patch just clear of the corner's walls. There the lines are light on dark.
  const green = async () => {
    const pixel = await screenshot(page);
    let sum = 0;
    for (let k = 0; k < 64; k++) sum += pixel(x - 4 - (k % 8), y - 4 - Math.floor(k / 8))[1];
    return sum / 64;
  };
  const withLines = await green();
  await control(page, "Mesh lines").uncheck();
  await expect.poll(green).toBeLessThan(withLines - 10);
});

test.describe("on one back end", () => {
  test.skip(() => test.info().project.name === "webgpu");

  test("adapting plays to its end, beside uniform refinement", async ({ page }) => {
    await visit(page, "#scene=microstrip");
    await expectPhase(page, "unknowns");
    expect(await readout(page, "Capacitance")).toBeCloseTo(
      native("run", "microstrip").capacitance,
      8,
    );
    await expect(page.locator(".legend li", { hasText: /uniform: slope −0\.[23]/ })).toBeVisible();
    await expect(page.locator(".legend li", { hasText: /adaptive: slope −1\./ })).toBeVisible();

    await control(page, "Study of").selectOption("capacitance");
    const study = native("converge", "microstrip", "--adapt", "--of", "capacitance");
    const [value, bar] = numbersIn(await page.locator(".finding data").innerText());
    expect(bar).toBeGreaterThanOrEqual(study.uncertainty + Math.abs(value - study.extrapolated));
    expect(bar).toBeLessThan(1.2 * study.uncertainty);

    await page.keyboard.press("p");
    for (const [width, height] of [
      [1024, 768],
      [1280, 720],
      [1920, 1080],
    ]) {
      await page.setViewportSize({ width, height });
      for (const _ of ["field", "figure"]) {
        await expectNothingCut(page, `${width}`);
        await page.keyboard.press("f");
      }
    }
  });

  test("the plot beside an adapting resonance can be read on a wide projector", async ({
    page,
  }) => {
    await visit(page, "#scene=l-modes&method.degree=3&mesh.h=0.5&mesh.adapt.unknowns=300");
    await page.keyboard.press("p");
    await expectPhase(page, "unknowns");
    await expect(page.locator(".legend li", { hasText: "uniform: slope" })).toBeVisible();
    await expectNothingCut(page, "adapting");
    const plot = await page.locator(".lab svg.chart").boundingBox();
    expect(plot.height).toBeGreaterThan(0.22 * page.viewportSize().height);
  });

  test("the mesh adapts again for another resonance, and not for a method that cannot", async ({
    page,
  }) => {
    await visit(page, "#scene=l-modes&mesh.h=0.4");
    await control(page, "Adapt the mesh").check();
    await control(page, "Up to unknowns").selectOption("500");
    const cells = (resonance: number) =>
      native(
        ...`run l-modes --set mesh.h=0.4 --set mesh.adapt.unknowns=500 --set view.resonance=${resonance}`.split(
          " ",
        ),
      ).cells;
    await expect.poll(() => readout(page, "Cells"), { timeout: 40_000 }).toBe(cells(1));
    await button(page, "Result").click();
    await page.locator(".resonances li button").nth(1).click();
    await expect.poll(() => readout(page, "Cells"), { timeout: 40_000 }).toBe(cells(2));

    await control(page, "Method").selectOption("fvtd");
    await expect(page.locator(".message", { hasText: "adaptive to uniform" })).toBeVisible();
    await expect(page.locator(".round")).toHaveCount(0);
  });

  test("a study of a number gives its limit, or the reason that it has none", async ({ page }) => {
    await visit(page, "#scene=l-modes&mesh.h=0.15&method.count=1&view.squared=true");
    await button(page, "Convergence study").click();
    await control(page, "Study of").selectOption("wavenumber");
    await expect(button(page, "Convergence study")).toBeVisible();
    await expect(page.locator(".finding")).toContainText(/± .*extrapolated/);
    const [value, bar] = numbersIn(await page.locator(".finding data").innerText());
    expect(Math.abs(value - 9.639723844)).toBeLessThan(bar);
    expect(bar).toBeLessThan(0.05);

    await visit(page, "#scene=square&mesh.h=0.2&method.dt=0.002");
    await button(page, "Convergence study").click();
    await control(page, "Study of").selectOption("energy");
    await expect(page.locator(".finding")).toContainText("No limit");
    await expect(page.locator(".remarks")).toContainText("the time step is fixed");
  });
});
