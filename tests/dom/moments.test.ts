/** The method of moments on the page: scatterers, wire antennas and their table, and charged panels. */

import { fireEvent } from "@testing-library/dom";
import { expect, test } from "vitest";
import { expectHelp } from "./helpCoverage";
import {
  alerts,
  all,
  buttons,
  click,
  clickField,
  control,
  controls,
  enter,
  one,
  press,
  readout,
  reload,
  runningScene,
  saved,
  set,
  study,
  text,
  texts,
  toggle,
  until,
  visit,
  wait,
} from "./page";

const MOMENTS = "Method of moments";
const figures = () => all("figure").map((figure) => figure.getAttribute("data-name"));
const legend = (name: string) => texts(`figure[data-name="${name}"] .legend li`);
const undo = () => press("z", { ctrlKey: true });

async function unfoldAll() {
  for (const fold of all("details")) {
    fold.open = true;
    fireEvent(fold, new Event("toggle"));
  }
  await wait();
}

async function sweep(points: number) {
  await click("Measure");
  await set("Points", points);
  await click("Sweep");
  await until(() => one("[data-seconds]"));
}

test("a scatterer runs by moments from the choice of method alone, and undo goes back", async () => {
  await visit("#scene=metal-cylinder&mesh.h=0.4&method.name=helmholtz&method.degree=2");
  const before = runningScene();
  await set("Method", MOMENTS);
  await until(() => expect(readout("Current's error")).toBeLessThan(0.01));
  expect(runningScene().mesh.h).toBeLessThanOrEqual(before.sources[0].wavelength / 20);
  expect(texts(".message.warning, .message.error")).toEqual([]);
  expect(readout("Condition")).toBeGreaterThan(1);
  await click("Result");
  expect(legend("current")).toEqual(["Computed", "Mie series"]);
  await until(() => expect(text('figure[data-name="matrix"]')).toContain("condition number is"));

  await unfoldAll();
  for (const label of ["Kind of mesh", "PML thickness", "Unknowns", "Courant number", "Degree"])
    expect(controls(label), label).toEqual([]);
  expect(buttons("Watch the mesher")).toEqual([]);
  await expectHelp();

  await click("Measure");
  await until(() => expect(legend("far-field")).toEqual(["Computed", "Mie series"]));
  await undo();
  await until(() => expect(runningScene()).toEqual(before));
});

test("two equations share the plot of the current, and a sweep is of each one's own", async () => {
  await visit("#scene=interior-resonance");
  await click("Compare");
  await set("Equation", "EFIE");
  await until(() =>
    expect(legend("current")).toEqual(["1. Moments, CFIE", "2. Moments, EFIE", "Mie series"]),
  );
  await sweep(3);
  await until(() => expect(legend("sweep")).toContain("Backscatter, exact"));
  await set("Equation", "MFIE");
  expect(legend("sweep")).toContain("Backscatter, pane 2 (old)");
  expect(legend("sweep")).toContain("Backscatter, pane 1");
});

test("a scene that moments cannot take is refused, and its walls are not opened unasked", async () => {
  await visit("#scene=capacitor");
  const before = runningScene();
  await set("Method", `${MOMENTS} (static)`);
  await until(() => expect(alerts()).toHaveLength(1));
  expect(runningScene()).toEqual(before);
});

test("a dipole shows its impedance, gain, pattern and current, and only the controls that apply", async () => {
  await visit("#scene=wire-dipole");
  expect(text(".readouts")).toMatch(/8\d\.\d \+ j4\d\.\d Ω/);
  expect(readout("Gain")).toBeCloseTo(2.18, 1);
  expect(readout("Segments")).toBeGreaterThanOrEqual(40);
  await until(() => expect(figures()).toEqual(["pattern", "current", "matrix"]));
  expect(text(".colour-bar strong")).toBe("|I| (A)");

  await unfoldAll();
  for (const label of ["Cutting plane", "Polarisation", "Boundary condition", "Arrows", "Equation"])
    expect(controls(label), label).toEqual([]);
  await expectHelp();

  await set("Frequency", 0.25);
  await until(() => expect(text(".readouts")).toMatch(/− j\d+ Ω/));
  await click("Share and save");
  expect(buttons("Matrices (MTX)")).toEqual([]);
  expect(await saved("NEC-2 deck")).toMatch(/^GW 1 /m);
  expect(await saved("Current (CSV)")).toMatch(/^x,y,z,length,re,im\n/);
});

test("an antenna's sweep gives R and X, S11, a Smith chart and Touchstone", async () => {
  await visit("#scene=wire-dipole");
  await sweep(5);
  expect(legend("impedance")).toEqual(["Resistance R", "Reactance X"]);
  expect(legend("sweep")).toEqual(["S11"]);
  expect(text('figure[data-name="impedance"]')).toContain("Frequency (MHz)");
  expect(figures()).toContain("smith");
  expect(await saved("Touchstone")).toContain("# Hz S RI R 50");
  await expectHelp();

  await set("Frequency", 0.25);
  expect(legend("sweep")).toEqual(["S11"]);
  await click("Draw");
  await enter("Source 1 z", 0.1);
  await click("Done");
  expect(legend("sweep")).toEqual(["S11 (old)"]);
});

test("a study follows an antenna's gain", async () => {
  await visit("#scene=monopole");
  await study();
  await set("Study of", "Gain");
  expect(text('figure[data-name="convergence"]')).toContain("Gain (dBi)");
  expect(texts('figure[data-name="levels"] th')).toContain("Segments");
});

test("an antenna is built in the table, with units and loads, and lasts through a reload", async () => {
  await visit("#scene=square&mesh.h=0.3");
  await set("Scene", "New wire antenna");
  await until(() => control("Wire 1, point 2 z"));
  await click("+ Wire");
  await enter("Wire 2, point 2 z", "30 cm");
  await click("+ Load");
  await enter("L", "10 nH");
  await enter("R", 0);
  await click("+ Source");
  await expectHelp();
  await until(() => expect(runningScene().sources).toHaveLength(2));
  const built = runningScene();
  expect(built.wires[1].points).toEqual([
    [0.2, 0, -0.25],
    [0.2, 0, 0.3],
  ]);
  expect(built.loads).toEqual([{ at: [0.2, 0, 0.025], l: 1e-8 }]);
  expect(alerts()).toEqual([]);

  await reload();
  expect(runningScene()).toEqual(built);
  expect((await until(() => control("L"))).value).toBe("10 nH");

  await toggle("Ground");
  await until(() => expect(alerts()[0]).toContain("Wire 1, points"));
  await undo();
  for (const name of ["Remove load 1", "Remove source 2", "Remove wire 2"]) await click(name);
  await click("Done");
  await until(() => expect(readout("Gain")).toBeCloseTo(2.18, 1));
});

test("the table keeps a wire's formulas when another wire or a point goes", async () => {
  await visit("#scene=yagi");
  await click("Draw");
  await click("Remove wire 1");
  expect(control("Wire 2, point 1 x").value).toBe("spacing");
  fireEvent.click(buttons("+ Point")[1]);
  await click("Remove point 1 of wire 2");
  expect(control("Wire 2, point 1 z").value).toBe("director/2");
});

test("a plate's capacitance is in farads, and its colours are not swamped by the corners", async () => {
  await visit("#scene=square-plate&mesh.h=0.125");
  expect(readout("Panels")).toBe(64);
  expect(text(".readouts")).toMatch(/ε₀\sm, 4[01](\.\d+)?\spF/);
  expect(text(".readouts")).toMatch(/20\.\d\spJ/);
  expect(texts(".colour-bar .ticks span")[0]).toMatch(/^≥ /);
  await unfoldAll();
  expect(control("Other walls").value).toBe("pml");
  await expectHelp();

  const range = () => Number(one(".colour-bar").getAttribute("data-range"));
  const coarse = range();
  await set("Edge length h", 0.0625);
  await until(() => expect(readout("Panels")).toBe(256));
  expect(range()).toBeLessThan(1.5 * coarse);

  await set("Unit of length", "mm");
  await until(() => expect(text(".readouts")).toMatch(/ε₀\smm, 40\.\d+\sfF/));
});

test("Draw leaves a plate as it is, and offers its JSON", async () => {
  await visit("#scene=square-plate&mesh.h=0.25");
  const before = runningScene();
  await click("Draw");
  expect(buttons("+ Sheet")).toEqual([]);
  await clickField();
  await press("Delete");
  await click("JSON");
  expect(one("dialog textarea").value).toContain('"sheets"');
  expect(runningScene()).toEqual(before);
});
