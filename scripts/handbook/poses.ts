/** What is done on the page before each of the handbook's pictures is taken. */

import type { Locator, Page } from "@playwright/test";

type Steps = (page: Page) => Promise<void>;

interface Pose {
  /** The address to start from, after its `#`, if that is not the figure's own scene. */
  from?: string;
  steps: Steps;
}

const control = (page: Page, label: string): Locator => page.getByLabel(label, { exact: true });

function press(page: Page, name: string): Promise<void> {
  return page.getByRole("button", { name, exact: true }).click();
}

async function choose(page: Page, label: string, option: string): Promise<void> {
  await control(page, label).selectOption({ label: option });
}

async function fill(page: Page, values: Record<string, string | number>): Promise<void> {
  for (const [label, value] of Object.entries(values)) {
    await control(page, label).fill(`${value}`);
    await control(page, label).press("Enter");
  }
}

/** Presses a button that starts a study or a sweep, and waits for its end. */
async function runJob(page: Page, name: string): Promise<void> {
  await press(page, name);
  const cancel = page.getByRole("button", { name: /^Cancel/ });
  await cancel.waitFor();
  await cancel.waitFor({ state: "detached", timeout: 120_000 });
}

async function playTo(page: Page, time: number): Promise<void> {
  await press(page, "Play");
  await page.waitForFunction(
    (end) => Number(document.querySelector(".clock data")?.getAttribute("value")) >= end,
    time,
    { timeout: 120_000 },
  );
  await press(page, "Pause");
}

/** The square cavity's period, after which its field is at its brightest again. */
const PERIOD = Math.SQRT1_2;

const drawSubstrate: Steps = async (page) => {
  await choose(page, "Scene", "New problem");
  await fill(page, { Title: "My microstrip" });
  await choose(page, "Kind of problem", "Electrostatics");
  await choose(page, "Add a shape as", "Material");
  await press(page, "Add a rectangle");
  const corners = { "Least x": 0, "Least y": 0, "Greatest x": 4, "Greatest y": 0.6 };
  await fill(page, { ...corners, Permittivity: 4.4 });
};

const drawStrip: Steps = async (page) => {
  await drawSubstrate(page);
  await press(page, "+ Sheet");
  await fill(page, { "Corner 1 x": 1.5, "Corner 1 y": 0.6, "Corner 2 x": 2.5, "Corner 2 y": 0.6 });
};

const adapt: Steps = async (page) => {
  await drawStrip(page);
  await press(page, "Done");
  await control(page, "Degree").fill("2");
  await control(page, "Adapt the mesh").check();
  await page.waitForTimeout(1000);
  await page.keyboard.press("Tab");
  await press(page, "Play");
  await page.waitForTimeout(15_000);
};

const openTab = (name: string): Pose => ({ steps: (page) => press(page, name) });

/** By the picture's name. One that is not here shows its scene as it opens. */
export const POSES: Record<string, Pose> = {
  opening: { steps: (page) => playTo(page, 2 * PERIOD - 0.03) },
  halved: {
    from: "scene=square",
    async steps(page) {
      await playTo(page, 1);
      await page.keyboard.press("[");
      await page.waitForTimeout(5000);
    },
  },
  "two-studies": {
    from: "scene=square",
    async steps(page) {
      await runJob(page, "Convergence study");
      await choose(page, "Flux", "Godunov");
      await runJob(page, "Convergence study");
    },
  },
  substrate: { from: "scene=square", steps: drawSubstrate },
  strip: { from: "scene=square", steps: drawStrip },
  adapted: { from: "scene=square", steps: adapt },
  extrapolated: {
    from: "scene=square",
    async steps(page) {
      await adapt(page);
      await runJob(page, "Convergence study");
      await choose(page, "Study of", "Capacitance");
    },
  },
  fvtd: {
    async steps(page) {
      await press(page, "Step");
      await page.mouse.click(520, 280);
    },
  },
  dg: { steps: (page) => playTo(page, 1.2) },
  fetd: { steps: (page) => playTo(page, PERIOD - 0.03) },
  mimetic: { steps: (page) => playTo(page, PERIOD - 0.03) },
  helmholtz: {
    async steps(page) {
      await press(page, "Measure");
      await runJob(page, "Sweep");
    },
  },
  slab: {
    async steps(page) {
      await press(page, "Measure");
      await fill(page, { From: "2 GHz", To: "12 GHz" });
      await runJob(page, "Sweep");
    },
  },
  stability: openTab("Stability"),
  dispersion: openTab("Dispersion"),
  rcs: openTab("Measure"),
  trough: openTab("Measure"),
};
