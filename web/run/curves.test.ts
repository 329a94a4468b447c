import { beforeEach, expect, test } from "vitest";
import { change, fromBuiltIn, open, scene } from "../scene/store";
import { curves, errorOf, isOfThisProblem, paneOfCurve, sharedByLevels, show } from "./curves";

beforeEach(async () => {
  open(await fromBuiltIn("square"));
  curves.value = [];
});

/** Plots a study of the present scene, with so many levels done. */
function plot(count: number, { refine = "h", pane = 0, byHand = false } = {}) {
  show(
    { scene: sharedByLevels(scene.value, refine), refine, levels: Array(count).fill({}), byHand },
    pane,
  );
}

const summary = () =>
  curves.value.map(({ scene, levels, colour }) => [scene.method.flux, levels.length, colour]);

test("a curve stays its pane's while the mesh size or the view changes", () => {
  plot(3);
  const [curve] = curves.value;
  change({ "mesh.h": 0.3, "view.arrows": true, title: "Mine", probes: [[0.5, 0.5]] });
  expect(paneOfCurve(curve)).toBe(0);

  change({ "method.flux": "godunov" });
  expect([paneOfCurve(curve), isOfThisProblem(curve)]).toEqual([-1, true]);
  change({ "compare.0": { method: curve.scene.method } });
  expect(paneOfCurve(curve)).toBe(1);
  change({ mode: [1, 1] });
  expect([paneOfCurve(curve), isOfThisProblem(curve)]).toEqual([-1, false]);
});

test("a study of the time step belongs to one mesh, whatever the Courant number", () => {
  plot(3, { refine: "dt" });
  change({ "method.courant": 0.2 });
  expect(paneOfCurve(curves.value[0])).toBe(0);
  change({ "mesh.h": 0.3 });
  expect(paneOfCurve(curves.value[0])).toBe(-1);
});

test("a growing curve keeps its place and colour, and one that is run again goes last", () => {
  plot(1);
  change({ "method.flux": "godunov" });
  plot(4);
  change({ "method.flux": "muscl" });
  plot(2);
  expect(summary()).toEqual([
    ["muscl", 2, 0],
    ["godunov", 4, 1],
  ]);
  plot(1);
  expect(summary()).toEqual([
    ["godunov", 4, 1],
    ["muscl", 1, 0],
  ]);
});

test("points left by hand make a curve of their own", () => {
  plot(4);
  plot(2, { byHand: true });
  expect(curves.value.map(({ byHand }) => byHand)).toEqual([false, true]);
});

test("the twelve newest curves are kept, each in its own colour", () => {
  for (let k = 1; k <= 15; k++) {
    change({ "method.courant": k / 100 });
    plot(1);
  }
  expect(curves.value[0].scene.method.courant).toBe(0.04);
  expect(new Set(curves.value.map(({ colour }) => colour)).size).toBe(12);
});

test("a level's point is its error, or else its difference, and a blow-up has none", () => {
  const level = { status: "ok", error: { l2: 0.1 }, difference: 0.2 };
  expect(errorOf({ refine: "h" }, level)).toBe(0.1);
  expect(errorOf({ refine: "dt" }, level)).toBe(0.2);
  expect(errorOf({ refine: "h" }, { ...level, error: undefined })).toBe(0.2);
  expect(errorOf({ refine: "h" }, { ...level, status: "unstable" })).toBeUndefined();
});
