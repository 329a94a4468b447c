/** Panes side by side, the workers that hold them, and their colour scales. */

import { expect, test, vi } from "vitest";
import { workers } from "../support/solver";
import {
  alerts,
  all,
  click,
  compare,
  expectRunning,
  number,
  readout,
  set,
  takeSteps,
  text,
  texts,
  time,
  until,
  visit,
  wait,
} from "./page";

const GODUNOV = { method: { flux: "godunov" } };
const solvers = () => [...workers].filter(({ name }) => name.startsWith("solver"));
const colourBars = () => all(".colour-bar").map((bar) => bar.getAttribute("aria-label"));

test("Compare shows each pane's error", async () => {
  await visit("#scene=square", { still: false });
  await click("Compare");
  await set("Flux", "godunov");
  await until(() => expect(time()).toBeGreaterThan(0.4));
  const [muscl, godunov] = [1, 2].map((pane) => number(`.panes tbody tr:nth-child(${pane})`));
  expect(muscl).toBeGreaterThan(0);
  expect(godunov).toBeGreaterThan(3 * muscl);
});

test("four panes are named, keep one time, and can be closed", async () => {
  await visit("#scene=square&mesh.h=0.1");
  for (const [label, value] of [
    ["Flux", "godunov"],
    ["Method", "fetd"],
    ["Method", "mimetic"],
  ]) {
    await click("Compare");
    await set(label, value);
  }
  expect(text(".pane-label")).toMatch(/MUSCL.*\n.*Godunov.*\n.*Finite elements.*\n.*Mimetic/);
  await click("Play");
  await expectRunning();
  await click("Pause");
  const panes = all(".pane-label").map(({ dataset }) => [+dataset.time, +dataset.dt]);
  expect(Math.max(...panes.map(([t, dt]) => t - dt / 2))).toBeLessThanOrEqual(
    Math.min(...panes.map(([t, dt]) => t + dt / 2)) + 1e-12,
  );
  expect(all(".legend li", all("figure")[0])).toHaveLength(4);
  await click("Close pane 1");
  expect(text(".pane-label")).toMatch(/^1\. Godunov.*\n.*Finite elements.*\n.*Mimetic.*$/);
});

test("three panes read the same on one, two and three workers", async () => {
  const readings = [];
  for (const cores of [1, 2, 4]) {
    const panes = compare(GODUNOV, { method: { name: "dg", degree: 1 } });
    await visit(`#scene=square&mesh.h=0.1&${panes}`, { cores });
    expect(solvers()).toHaveLength(Math.min(cores, 3));
    await takeSteps(4);
    readings.push([time(), text(".panes tbody")]);
  }
  expect(readings.slice(1)).toEqual([readings[0], readings[0]]);
});

test("a pane that is refused leaves every worker as it was", async () => {
  await visit(`#scene=square&${compare(GODUNOV)}`, { still: false });
  const before = readout("Cells");
  history.pushState(null, "", `#scene=square&mesh.h=0.2&${compare({ mesh: { h: 0.00001 } })}`);
  dispatchEvent(new PopStateEvent("popstate"));
  await until(() => expect(alerts()[0]).toContain("pane 2"));
  await expectRunning();
  expect(readout("Cells")).toBe(before);
});

test("the colour scale holds while the scheme changes, and follows the method", async () => {
  await visit("#scene=square&method.flux=godunov&mesh.h=0.1&view.speed=1", { still: false });
  const atFirst = colourBars();
  expect(atFirst[0]).toContain("to 1");
  await until(() => expect(time()).toBeGreaterThan(1));
  for (const [label, value] of [
    ["Flux", "centred"],
    ["Time stepper", "rk4"],
    ["Courant number", 0.45],
  ]) {
    await set(label, value);
    await expectRunning();
    expect(colourBars()).toEqual(atFirst);
  }

  await click("Compare");
  await set("Method", "poisson");
  await click("Add a uniform charge");
  // A unit charge density raises the middle of a unit square to 0.0737.
  expect(colourBars()[1]).toMatch(/of 2: .*, from 0 to 0\.0(75|8)$/);
  expect(colourBars()[0]).toMatch(/of 1: Ez, from −1 to 1$/);
});

test("the time spent in a hidden tab is not made up", async () => {
  await visit("#scene=square&view.speed=1&mesh.h=0.2", { still: false });
  // A browser holds animation frames back while the tab is hidden.
  const held = vi.spyOn(globalThis, "requestAnimationFrame").mockReturnValue(0);
  await wait();
  const [before, asked] = [time(), solvers()[0].requests.length];
  await wait(5000);
  expect(solvers()[0].requests).toHaveLength(asked);

  const callbacks = held.mock.calls.flat();
  held.mockRestore();
  document.dispatchEvent(new Event("visibilitychange"));
  for (const callback of callbacks) requestAnimationFrame(callback);
  await expectRunning();
  expect(solvers()[0].requests[asked].of.until - before).toBeLessThan(0.1);
});

test("the table has the panes' cells and unknowns where they differ", async () => {
  const coarse = { mesh: { kind: "structured", h: 0.5 }, method: { name: "dg", degree: 2 } };
  await visit(`#scene=square&mesh.kind=structured&mesh.h=0.25&${compare(coarse)}`);
  expect(texts(".panes .counts")).toEqual(["Cells 32 8", `Unknowns ${32 * 3} ${8 * 6 * 3}`]);
});
