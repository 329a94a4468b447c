/** What is drawn, on both back ends. */

import { expect, type Page } from "@playwright/test";
import { rgb } from "d3-color";
import { interpolateRdBu } from "d3-scale-chromatic";
import {
  button,
  control,
  EXHAUSTIVE,
  expectRunning,
  MAINLY_WEBGL2,
  mapping,
  PIXELS,
  PLAYING,
  readout,
  screenshot,
  takeSteps,
  test,
  time,
  visit,
} from "./page";

test.use(PIXELS);

const { sin, cos, PI, sqrt } = Math;

/** Compares a lattice of pixels with the exact value there, through the colour map. */
async function expectPixels(
  page: Page,
  centre: number[],
  exact: (at: number[]) => number,
  tolerance: number,
  scale = 1,
) {
  const place = await mapping(page, centre);
  const range = Number(await page.locator(".colour-bar").getAttribute("data-range"));
  const worst = async () => {
    const [pixel, gaps, values] = [await screenshot(page), [] as number[], [] as number[]];
    for (let k = 0; k < 900; k++) {
      const [x, y] = [centre[0] - 300 + 20 * (k % 30), centre[1] - 300 + 20 * Math.floor(k / 30)];
      const at = place(x + 0.5 / scale, y + 0.5 / scale);
      if (at.some((coordinate) => coordinate < 0.04 || coordinate > 0.96)) continue;
      const { r, g, b } = rgb(interpolateRdBu(0.5 - exact(at) / range / 2));
      // Lines lie over a few of the pixels, so the check is on all but the worst twentieth.
      gaps.push(
        Math.max(
          ...pixel(x * scale, y * scale).map((channel, i) => Math.abs(channel - [r, g, b][i])),
        ),
      );
      values.push(Math.abs(exact(at)));
    }
    expect(gaps.length).toBeGreaterThan(80);
    expect(Math.max(...values)).toBeGreaterThan(0.5 * range);
    return gaps.toSorted((a, b) => a - b)[Math.floor(0.95 * gaps.length)];
  };
  await expect.poll(worst).toBeLessThan(tolerance);
}

const FINE = "#scene=square&mesh.h=0.008&view.mesh=false";
const mode =
  (t: number) =>
  ([x, y]: number[]) =>
    sin(2 * PI * x) * sin(2 * PI * y) * cos(sqrt(8) * PI * t);

test("it opens on a moving picture", async ({ page }, { project }) => {
  await visit(page, "", PLAYING);
  await expect(page.locator(".canvas canvas")).toHaveAttribute("data-backend", project.name);
  // In software, a screenshot of a moving field waits for every frame that is queued.
  const pixelAfterPlaying = async () => {
    await expectRunning(page);
    await page.keyboard.press("Space");
    const pixel = (await screenshot(page))(430, 240);
    await page.keyboard.press("Space");
    return pixel;
  };
  const first = await pixelAfterPlaying();
  await expect.poll(pixelAfterPlaying, { timeout: 60_000 }).not.toEqual(first);
  await expect.poll(() => readout(page, "Error")).toBeGreaterThan(0);
  for (const label of ["Scene", "Method", "Mesh size", "Flux", "Time stepper", "Courant number"])
    await expect(page.getByLabel(label)).toBeInViewport({ ratio: 1 });
  for (const name of ["Pause", "Step", "Reset", "Convergence study"])
    await expect(page.getByRole("button", { name })).toBeInViewport({ ratio: 1 });
});

test("pixels are the exact solution through the colour map, after a resize and a zoom too", async ({
  page,
}) => {
  // A long step on a fine mesh, to get well away from the start in a few clicks.
  await visit(page, `${FINE}&method.stepper=rk4&method.courant=1.4`);
  await takeSteps(page, 12);
  const now = await time(page);
  await expectPixels(page, [570, 375], mode(now), 9);

  await page.setViewportSize({ width: 1400, height: 900 });
  await page.mouse.move(620, 450);
  await page.mouse.wheel(0, -100);
  await expect(button(page, "Fit the view")).toBeVisible();
  await expectPixels(page, [620, 450], mode(now), 9);
});

for (const [name, degree, pass] of [
  ["dg", 8, {}],
  ["fetd", 6, EXHAUSTIVE],
]) {
  test(
    `pixels inside one large cell of ${name} are its whole polynomial, at any zoom`,
    pass,
    async ({ page }) => {
      const lowest =
        (t: number) =>
        ([x, y]: number[]) =>
          sin(PI * x) * sin(PI * y) * cos(sqrt(2) * PI * t);
      const twoCells = "#scene=square&mode=[1,1]&mesh.kind=structured&mesh.h=1&view.mesh=false";
      await visit(page, `${twoCells}&method.name=${name}&method.degree=${degree}`);
      expect(await readout(page, "Cells")).toBe(2);
      await takeSteps(page, 8);
      const now = await time(page);
      await expectPixels(page, [570, 375], lowest(now), 5);

      await page.mouse.move(660, 420);
      await page.mouse.wheel(0, -1200);
      await expect(button(page, "Fit the view")).toBeVisible();
      await expectPixels(page, [570, 375], lowest(now), 5);
    },
  );
}

test("a curved cell is filled out to its wall", MAINLY_WEBGL2, async ({ page }) => {
  // Half way between two of the eight nodes on the wall, and outside their chord.
  for (const curved of [true, false]) {
    await visit(
      page,
      `#scene=charge-4&mesh.h=0.8&method.degree=3&method.curved=${curved}&view.height=false&view.contours=false`,
    );
    const place = await mapping(page, [570, 375]);
    const [x0, y0] = place(570, 375);
    const perPixel = place(571, 375)[0] - x0;
    const x = 570 + (0.96 * cos(PI / 8) - x0) / perPixel;
    const y = 375 - (0.96 * sin(PI / 8) - y0) / perPixel;
    // The middle of the disc is yellow, which shows that the field has been drawn.
    const look = async () => {
      const pixel = await screenshot(page);
      const [red, , blue] = pixel(570, 375);
      const [, green] = pixel(Math.round(x), Math.round(y));
      return { isDrawn: red - blue > 100, isFilled: green < 100 };
    };
    await expect.poll(look).toEqual({ isDrawn: true, isFilled: curved });
  }
});

test("every pane is drawn", async ({ page }) => {
  const panes = ["godunov", "centred", "geometric"].map((flux) => ({
    method: { flux },
  }));
  await visit(page, `#scene=square&view.mesh=false&mode=[1,1]&compare=${JSON.stringify(panes)}`);
  await expect(page.locator(".pane-label")).toHaveCount(4);
  const labels = await page
    .locator(".pane-label")
    .evaluateAll((all) => all.map((label) => label.getBoundingClientRect().toJSON()));
  const height = labels[3].y - labels[0].y;
  const redness = async () => {
    const pixel = await screenshot(page);
    return Math.min(
      ...labels.map(({ x, y, width }) => {
        const [red, , blue] = pixel(Math.round(x + width / 2), Math.round(y + 0.55 * height));
        return red - blue;
      }),
    );
  };
  await expect.poll(redness).toBeGreaterThan(40);
});

test.describe("on a high-density screen", () => {
  test.use({ deviceScaleFactor: 2 });

  test("the canvas has every device pixel, and nodal fields are interpolated", async ({ page }) => {
    await visit(page, "#scene=square&method.name=fetd&mesh.h=0.02&view.mesh=false");
    const canvas = page.locator(".canvas canvas");
    await expect
      .poll(() =>
        canvas.evaluate((element: HTMLCanvasElement) => element.width / element.clientWidth),
      )
      .toBeCloseTo(2, 2);
    await expectPixels(page, [570, 375], mode(0), 5, 2);
  });
});

test("the cutting plane shows the cube's mode wherever it is moved", async ({ page }) => {
  await visit(page, "#scene=cube&mesh.h=0.04&view.mesh=false&view.arrows=false&view.range=1");
  for (const [cut, y] of [
    [0.15, 490],
    [0.85, 250],
  ]) {
    await control(page, "Cutting plane").fill(`${cut}`);
    await expect(page).toHaveURL(new RegExp(`view.cut=${cut}`));
    await expectPixels(page, [570, y], ([x, v, z]) => sin(PI * x) * sin(PI * v) * cos(PI * z), 22);
    expect((await mapping(page, [570, y]))(570, y)[2]).toBeCloseTo(cut, 3);
  }
});

test("the height view can be orbited", MAINLY_WEBGL2, async ({ page }) => {
  await visit(page);
  const look = () => page.locator(".clear").screenshot();
  const flat = await look();
  await control(page, "Height").check();
  await expect.poll(async () => (await look()).equals(flat)).toBe(false);
  const raised = await look();
  await page.mouse.move(500, 400);
  await page.mouse.down();
  await page.mouse.move(620, 380);
  await page.mouse.up();
  await page.mouse.move(5, 5);
  await expect.poll(async () => (await look()).equals(raised)).toBe(false);
});

test("arrows, the phase and the mesher's replay each change the picture", async ({ page }) => {
  await visit(page, "#scene=disc&mesh.h=0.3");
  const look = () => page.screenshot({ clip: { x: 420, y: 220, width: 300, height: 300 } });
  const expectChange = async (action: () => Promise<unknown>) => {
    const before = await look();
    await action();
    await expect.poll(async () => (await look()).equals(before)).toBe(false);
  };
  await takeSteps(page, 3);
  await expectChange(() => control(page, "Arrows").check());
  await page.getByText("Mesh", { exact: true }).click();
  await expectChange(() => button(page, "Watch the mesher").click());

  await control(page, "Scene").selectOption("iris");
  await expect(page.getByText("Transmission").first()).toBeVisible();
  await expectChange(() => control(page, "Show").selectOption("phase"));
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("a lost device or context is replaced, with the scene intact", async ({ page }, {
  project,
}) => {
  await page.addInitScript(() => {
    if (!globalThis.GPUAdapter) return;
    const request = GPUAdapter.prototype.requestDevice;
    GPUAdapter.prototype.requestDevice = async function (...args) {
      window.device = await request.apply(this, args);
      return window.device;
    };
  });
  await visit(page, FINE);
  await page.locator(".canvas canvas").evaluate((canvas: HTMLCanvasElement, backend) => {
    canvas.dataset.old = "";
    if (backend === "webgpu") window.device.destroy();
    else canvas.getContext("webgl2")?.getExtension("WEBGL_lose_context")?.loseContext();
  }, project.name);
  await expect(
    page.locator(`.canvas canvas:not([data-old])[data-backend=${project.name}]`),
  ).toBeVisible();
  await expectPixels(page, [570, 375], mode(0), 9);
  await button(page, "Play").click();
  await expectRunning(page);
});
