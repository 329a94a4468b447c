/** Choosing a method and its settings. */

import { expect, test } from "vitest";
import { native } from "../support/native";
import {
  alerts,
  all,
  click,
  control,
  controls,
  nudge,
  number,
  readout,
  runningScene,
  set,
  takeSteps,
  text,
  texts,
  time,
  toggle,
  until,
  visit,
  wait,
} from "./page";

test("the methods are listed by kind of problem", async () => {
  await visit("#scene=square&mesh.h=0.3");
  const groups = all("optgroup", control("Method")).map((group) => [
    group.getAttribute("label"),
    all("option", group).map((option) => option.value),
  ]);
  expect(Object.fromEntries(groups)).toEqual({
    "Time domain": ["fdtd", "fvtd", "dg", "fetd", "mimetic"],
    "Frequency domain": ["helmholtz", "mom"],
    Electrostatics: ["poisson", "mom-static"],
    Resonances: ["modes"],
  });
});

test("the controls change the result", async () => {
  await visit();
  const errorAfterSteps = async () => {
    await click("Reset");
    expect(time()).toBe(0);
    await takeSteps(3);
    return readout("Error");
  };
  const muscl = await errorAfterSteps();
  const paused = time();
  await set("Flux", "godunov");
  expect(location.hash).toContain("method.flux=godunov");
  expect(time()).toBe(paused);
  const godunov = await errorAfterSteps();
  expect(godunov).toBeGreaterThan(3 * muscl);

  await set("Time stepper", "euler");
  expect(await errorAfterSteps()).not.toBe(godunov);
  const cells = readout("Cells");
  await nudge("Mesh size", -1);
  expect(readout("Cells")).toBeGreaterThan(cells);
});

test("on the horn every method runs at once, says what changed, and can be undone", async () => {
  await visit("#scene=horn");
  const before = runningScene();
  for (const method of ["fetd", "mimetic", "poisson", "modes"]) {
    await set("Method", method);
    expect(text(".message")).toMatch(
      /Changed to suit.*(Boundary condition|Kind of mesh) from .+ to .+/,
    );
    expect(alerts()).toEqual([]);
    expect([runningScene().method.name, runningScene().charge]).toEqual([method, undefined]);
    all(".message button")
      .find((element) => element.textContent === "Undo")
      .click();
    await wait();
    expect(control("Method").value).toBe("fvtd");
    expect(runningScene()).toEqual(before);
  }
});

test("Poisson re-solves as the mesh is refined, and needs a fixed potential", async () => {
  await visit("#scene=charge-4");
  await set("Mesh size", control("Mesh size").max);
  expect(readout("Cells")).toBe(8);
  await nudge("Mesh size", -18);
  expect(control("Mesh size").getAttribute("aria-valuetext")).toBe("h = 0.1");
  const { error } = native("run charge-4 --set mesh.h=0.1");
  expect(readout("L2 error")).toBeCloseTo(error.l2, 10);
  expect(readout("H1 error")).toBeCloseTo(error.h1, 8);
  expect(all("[aria-label='The matrix K'] .matrix")).toHaveLength(1);

  await click("Problem");
  await set("Boundary condition", "pmc");
  expect(alerts()[0]).toContain("no wall has a Dirichlet potential");
  await click("Hold the walls at 0 V");
  expect(alerts()).toEqual([]);
});

test("finite elements keep the problem, and beta decides whether a long step survives", async () => {
  await visit("#scene=square&mesh.h=0.1", { still: false });
  await set("Method", "fetd");
  expect(controls("Flux")).toEqual([]);
  await set("Courant number", 40);
  await until(() => expect(text()).toContain("always stable"));
  await until(() => expect(time()).toBeGreaterThan(0.5));
  expect(text()).toContain("100.00% of start");
  await set("Newmark beta", 0);
  await until(() => expect(alerts()[0]).toContain("blew up"));
  await click("Use β = 1/4");
  expect(alerts()).toEqual([]);
  const restarted = time();
  await until(() => expect(time()).toBeGreaterThan(restarted));
});

test("resonances can be clicked through, and the spurious one goes with edge elements", async () => {
  await visit("#scene=spurious");
  expect(texts(".resonances li")[7]).toContain("no match");
  all(".resonances li button")[2].click();
  await wait();
  expect(Math.sqrt(readout("k²"))).toBeCloseTo(Math.SQRT2, 2);
  await set("Basis", "edge");
  expect(text()).not.toContain("no match");
});

test("the mimetic sliders change the scheme and the grid", async () => {
  await visit("#scene=skewed");
  const start = readout("Energy");
  await takeSteps(3);
  expect(readout("Energy")).toBeCloseTo(start, 12);
  await set("Alpha 1", 1);
  expect(control("Time stepper").value).toBe("Backward Euler");
  await takeSteps(6);
  expect(readout("Energy")).toBeLessThan(0.999 * start);
  await set("Alpha 2", 0);
  await set("Alpha 1", 0);
  expect(text()).toContain("unstable for every time step");
  await set("Distortion", 0);
  expect(time()).toBe(0);
  expect(texts("h3")).toContain("Largest |div B|");

  await set("Scene", "horn");
  expect(text(".caption h2")).toBe("Horn");
  await set("Method", "mimetic");
  expect(control("Kind of mesh").value).toBe("staircase");
  expect(alerts()).toEqual([]);
});

test("DG brings its sliders and RK4, and a degree follows only where it fits", async () => {
  await visit("#scene=disc&mesh.h=0.5");
  expect(controls("Degree")).toEqual([]);
  await set("Method", "dg");
  const values = ["Degree", "Upwinding", "Time stepper"].map((label) => control(label).value);
  expect(values).toEqual(["3", "1", "rk4"]);
  expect(control("Curved cells").checked).toBe(true);

  await set("Degree", 8);
  await click("Play");
  expect(readout("Error")).toBeLessThan(1e-6);
  await toggle("Curved cells");
  await until(() => expect(readout("Error")).toBeGreaterThan(1e-2));
  await click("Pause");

  await set("Method", "fetd");
  expect(texts(".message")[0]).toContain("Degree from 8 to 1");
  await set("Degree", 4);
  await set("Method", "modes");
  expect(control("Degree").value).toBe("4");
  await set("Basis", "edge");
  await set("Method", "fvtd");
  expect(control("Time stepper").value).toBe("lax-wendroff");
  expect(alerts()).toEqual([]);
  expect(runningScene().method.degree).toBeUndefined();
});

test("the mesher's replay improves the mesh", async () => {
  await visit("#scene=round-hole");
  await click("Mesh");
  await click("Watch the mesher");
  const first = number(".finding");
  await set("Iteration", control("Iteration").max);
  expect(number(".finding")).toBeGreaterThan(Math.max(first + 0.05, 0.93));
});

test("making one wall periodic takes its partner along", async () => {
  await visit("#scene=point-source&mesh.h=0.2&walls.left=pec");
  await click("Problem");
  await set("Wall “left”", "periodic");
  expect(location.hash).toContain("walls.right=periodic");
  expect(alerts()).toEqual([]);
});
