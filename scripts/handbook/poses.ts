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

/** Steps to the time nearest `end`. Playing would overshoot it by a different amount on every machine. */
async function stepTo(page: Page, end: number): Promise<void> {
  await press(page, "Step");
  const clock = page.locator('.clock data:not([value="0"])');
  const dt = Number(await clock.getAttribute("value"));
  for (let step = 1; step < Math.round(end / dt); step++) await page.keyboard.press("s");
}

/** Plays until the time is `end` or a little more, for a run of too many steps to take one at a time. */
async function playPast(page: Page, end: number): Promise<void> {
  await press(page, "Play");
  await page.waitForFunction(
    (time) => Number(document.querySelector(".clock data")?.getAttribute("value")) >= time,
    end,
    { timeout: 120_000 },
  );
  await press(page, "Pause");
}

/** The periods of the square's and the disc's modes, after which their fields are brightest again. */
const SQUARE_PERIOD = Math.SQRT1_2;
const DISC_PERIOD = 1.2235;
/** The stops of the Mesh size slider that halve h. */
const STOPS_TO_HALVE = 6;

const drawSubstrate: Steps = async (page) => {
  await choose(page, "Scene", "New problem");
  await fill(page, { Title: "My microstrip" });
  await choose(page, "Kind of problem", "Electrostatics");
  await choose(page, "Add a shape as", "Material");
  await press(page, "Add a rectangle");
  const corners = { "Min x": 0, "Min y": 0, "Max x": 4, "Max y": 0.6 };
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
  await press(page, "Play");
  await page.getByText("Finished").waitFor({ timeout: 120_000 });
};

const openTab = (name: string): Pose => ({ steps: (page) => press(page, name) });

/** By the picture's name. One that is not here shows its scene as it opens. */
export const POSES: Record<string, Pose> = {
  opening: { steps: (page) => stepTo(page, SQUARE_PERIOD) },
  halved: {
    from: "scene=square",
    async steps(page) {
      const slider = control(page, "Mesh size");
      await slider.fill(`${Number(await slider.inputValue()) - STOPS_TO_HALVE}`);
      await page.getByText("h halved").waitFor();
      await stepTo(page, SQUARE_PERIOD);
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
      await choose(page, "Study of", "Capacitance");
    },
  },
  fvtd: {
    async steps(page) {
      await press(page, "Step");
      await page.mouse.click(520, 280);
    },
  },
  update: { steps: (page) => stepTo(page, 0.1) },
  dg: { steps: (page) => stepTo(page, DISC_PERIOD) },
  fetd: { steps: (page) => stepTo(page, SQUARE_PERIOD) },
  mimetic: { steps: (page) => stepTo(page, SQUARE_PERIOD) },
  helmholtz: {
    async steps(page) {
      await press(page, "Measure");
      await runJob(page, "Sweep");
    },
  },
  slab: {
    async steps(page) {
      await playPast(page, 250);
      await press(page, "Measure");
      await fill(page, { From: "4 GHz", To: "12 GHz" });
      await runJob(page, "Sweep");
    },
  },
  incidence: { steps: (page) => runJob(page, "Sweep") },
  fdtd: { steps: (page) => playPast(page, 12) },
  "space-time": { steps: (page) => playPast(page, 12) },
  ripples: { steps: (page) => stepTo(page, 4) },
  "pml-design": { steps: (page) => page.locator("[data-seconds]").waitFor() },
  "width-sweep": { steps: (page) => page.locator("[data-solution]").waitFor() },
  stability: openTab("Stability"),
  dispersion: openTab("Dispersion"),
  "dipole-impedance": {
    async steps(page) {
      await press(page, "Measure");
      await fill(page, { From: "250 MHz", To: "350 MHz" });
      await runJob(page, "Sweep");
    },
  },
  rcs: openTab("Measure"),
  trough: openTab("Measure"),
};
