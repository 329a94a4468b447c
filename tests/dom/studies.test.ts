/** Convergence studies, and the curves that they leave. */

import { fireEvent } from "@testing-library/dom";
import { expect, test } from "vitest";
import { native } from "../support/native";
import { numbersIn } from "../support/numbers";
import {
  all,
  buttons,
  click,
  compare,
  control,
  holdRequests,
  nudge,
  number,
  readout,
  reload,
  saved,
  set,
  study,
  text,
  texts,
  visit,
  wait,
} from "./page";

const curveNames = () => texts(".legend li");
const matching = (...patterns: RegExp[]) =>
  patterns.map((pattern) => expect.stringMatching(pattern));
const COARSE = "#scene=square&mesh.h=0.1&mode=[1,1]";

test("WebAssembly gives the command line's errors", async () => {
  await visit("#scene=disc&mesh.h=0.2");
  await study();
  const { levels } = native("converge disc --h 0.4,0.2,0.1,0.05");
  expect(all("tbody tr")).toHaveLength(4);
  for (const [k, level] of levels.entries())
    expect(number(`tbody tr:nth-child(${k + 1})`)).toBeCloseTo(level.error.l2, 10);
});

test("studies overlay, save as CSV, and load the scene of a point", async () => {
  await visit(COARSE);
  await study();
  expect(number(".finding")).toBeCloseTo(2, 0);
  expect(text(".slope")).toBe("2");

  await set("Flux", "godunov");
  await study();
  expect(all(".pick")).toHaveLength(8);
  expect(curveNames()).toEqual(matching(/^MUSCL: order [12]\.\d\d/, /^Godunov: order 0\.9\d/));
  await set("Plot against", "unknowns");
  expect(await saved("CSV")).toContain('"Unknowns","Error"');

  await click("Load MUSCL at h = 0.05");
  expect(readout("Cells")).toBeGreaterThan(900);
  expect(control("Flux").value).toBe("muscl");
});

test("every curve is named, is marked once it is old, and survives a reload", async () => {
  await visit(`${COARSE}&method.flux=godunov`);
  await study();
  expect(curveNames()).toEqual(matching(/Godunov.*: order 0\.\d\d$/));
  await set("Method", "fetd");
  expect(curveNames()).toEqual(matching(/Godunov.*\(old\)$/));
  await study();
  const names = curveNames();
  expect(names[1]).toMatch(/: order [12]\.\d\d$/);

  await reload();
  await click("Order");
  expect(curveNames()).toEqual(names);
  await click("Problem");
  await set("Polarisation", "te");
  expect(curveNames()).toEqual(matching(/another problem/, /another problem/));

  await set("Scene", "disc");
  await click("Order");
  expect(curveNames()).toEqual([]);
});

test("a study runs every pane", async () => {
  await visit(`${COARSE}&${compare({ method: { flux: "godunov" } })}`);
  await study();
  expect(curveNames()).toEqual(matching(/MUSCL.*order [12]\.\d\d$/, /Godunov.*order 0\.\d\d$/));
});

test("a study's levels are the same with helpers as without", async () => {
  const tables = [];
  for (const cores of [1, 4]) {
    sessionStorage.clear();
    await visit("#scene=capacitor&mesh.h=0.1", { cores });
    await study();
    await set("Plot against", "unknowns");
    tables.push(await saved("CSV"));
  }
  expect(tables[0].split("\n").length).toBeGreaterThan(3);
  expect(tables[1]).toBe(tables[0]);
});

test("moving Mesh size by hand leaves points that find the slope", async () => {
  await visit(COARSE);
  await click("Order");
  for (const points of [2, 3]) {
    await nudge("Mesh size", -6);
    expect(all(".pick")).toHaveLength(points);
  }
  expect(Math.abs(number(".finding") - 2)).toBeLessThan(0.25);
});

test("a point that is overtaken waits its turn, and is shown as still to come", async () => {
  await visit("#scene=square&mesh.h=0.4&mode=[1,1]");
  await click("Order");
  const release = holdRequests("run");
  for (const _ of [1, 2]) await nudge("Mesh size", -6);
  expect(text(".pending")).toContain("h = 0.4, 0.2, 0.1");
  await release();
  expect([all(".pick").length, all(".pending").length]).toEqual([3, 0]);
});

test("a point that was left by hand before a study does not displace the study's order", async () => {
  await visit(COARSE);
  // With no wait between the two, the study ends before the slider counts as at rest.
  const slider = control("Mesh size");
  fireEvent.input(slider, { target: { value: Number(slider.value) - 1 } });
  await study();
  expect(text()).toContain("by hand: order");
  expect(text()).toContain("The study took");

  await nudge("Mesh size", -1);
  expect(text(".finding")).toContain("fitted to your points");
});

test("a study of the degree is a straight line, and shares a plot against unknowns", async () => {
  await visit("#scene=disc&mesh.h=0.5");
  await study();
  await set("Method", "dg");
  await set("Refine", "degree");
  await study();
  const { factor } = native("converge disc --set mesh.h=0.5 --set method.name=dg --degree");
  expect(number(".finding")).toBeCloseTo(factor, 4);

  const points = buttons(/^Load/).map((point) =>
    ["cx", "cy"].map((name) => Number(point.getAttribute(name))),
  );
  const [[x0, y0], [x1, y1]] = [points[0], points.at(-1)];
  expect(points.length).toBeGreaterThan(3);
  for (const [k, [x, y]] of points.entries()) {
    const share = k / (points.length - 1);
    expect(x).toBeCloseTo(x0 + share * (x1 - x0), 0);
    expect(Math.abs(y - y0 - share * (y1 - y0))).toBeLessThan(0.05 * (y1 - y0));
  }

  await set("Plot against", "unknowns");
  expect(curveNames()).toEqual(matching(/^MUSCL/, /^DG, by degree/));
  fireEvent.keyDown(buttons(/Degree = 5$/)[0], { key: "Enter" });
  await wait();
  expect(control("Degree").value).toBe("5");
});

test("a study of a number gives its limit, or the reason that it has none", async () => {
  await visit("#scene=l-modes&mesh.h=0.15&method.count=1&view.squared=true");
  await study();
  await set("Study of", "wavenumber");
  expect(text(".finding")).toMatch(/± .*extrapolated/);
  const [value, bar] = numbersIn(text(".finding data"));
  expect(Math.abs(value - 9.639723844)).toBeLessThan(bar);
  expect(bar).toBeLessThan(0.05);

  await visit("#scene=square&mesh.h=0.2&method.dt=0.002");
  await study();
  await set("Study of", "energy");
  expect(text(".finding")).toContain("No extrapolated value");
  expect(text(".remarks")).toContain("the time step is fixed");
});

test("a study follows the progress of each level, whichever worker runs it", async () => {
  await visit(COARSE, { cores: 4 });
  const { progress } = await import("../../web/run/studies");
  const finished = new Set();
  progress.subscribe((now) => now?.shareOfLevel === 1 && finished.add(now.done));
  await study();
  expect([...finished]).toEqual([0, 1, 2, 3]);
});

test("no order is expected of a study that is known not to converge", async () => {
  await visit(
    `${COARSE}&mesh.h=0.05&mesh.kind=jittered&method.flux=centred&method.stepper=rk4&end_time=0.2`,
  );
  await study();
  expect(text(".finding small")).toBe("fitted; refining does not help");
  expect([text(".remarks").includes("does not converge"), all(".slope")]).toEqual([true, []]);
});

test("a curve has its pane's colour, and an old one has no pane's", async () => {
  const paints = (selector: string) =>
    all(selector).map(({ style }) => style.getPropertyValue("--paint"));
  await visit("#scene=square&mesh.h=0.25&mode=[1,1]&method.flux=centred");
  await study();
  await set("Flux", "muscl");
  await click("Compare");
  await set("Flux", "godunov");
  await study();
  const [old, ...current] = paints(".legend li");
  expect(current).toEqual(paints(".panes .keyed"));
  expect(current).not.toContain(old);
});
