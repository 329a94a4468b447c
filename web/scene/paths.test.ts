import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { difference, withChanges, withLenientChanges } from "./paths";

test.each([
  [{}, { "mesh.h": 1 }, { mesh: { h: 1 } }],
  [{ mesh: { h: 1, kind: "grid" } }, { "mesh.h": null }, { mesh: { kind: "grid" } }],
  [{ mode: [1, 2] }, { "mode.1": 5 }, { mode: [1, 5] }],

  [{ probes: [[1], [2]] }, { "probes.0": null }, { probes: [[2]] }],
  [{}, { "walls.a.b": "pmc" }, { walls: { "a.b": "pmc" } }],
  [{}, { "walls.a.b.potential": 1 }, { walls: { "a.b": { potential: 1 } } }],
  [{ compare: [{}] }, { "compare.0.walls.a.b": "pmc" }, { compare: [{ walls: { "a.b": "pmc" } }] }],
])("%j with %j is %j", (before, changes, after) => {
  const copy = structuredClone(before);
  expect(withChanges(before, changes)).toEqual(after);
  expect(before).toEqual(copy);
  expect(withChanges(before, difference(before, after))).toEqual(after);
});

test("a path cannot reach an object's prototype", () => {
  const changed = withChanges({}, { "__proto__.polluted": true });
  expect([changed.polluted, {}.polluted]).toEqual([undefined, undefined]);
});

test("a difference names only what changed, and replaces a list whole", () => {
  const before = { title: "a", mesh: { h: 1, kind: "grid" }, mode: [1, 2] };
  const after = { title: "a", mesh: { h: 2 }, mode: [1, 3] };
  expect(difference(before, after)).toEqual({ "mesh.h": 2, "mesh.kind": null, mode: [1, 3] });
});

const SHARED_CASES = JSON.parse(readFileSync("tests/fixtures/path-edits.json", "utf8"));

test.each(SHARED_CASES)("as in the lab, $rule", ({ before, path, value, after, error }) => {
  const edit = () => withChanges(before, { [path]: value });
  if (error) expect(edit).toThrow(error);
  else expect([edit(), withLenientChanges(before, { [path]: value })]).toEqual([after, after]);
});

test.each([
  ["mode.99", [1, 2, 5]],
  ["mode.-1", [5, 2]],
  ["mode.x", [5, 2]],
  ["mode.1st", [1, 5]],
])("a link or a lesson may set %s", (path, mode) => {
  expect(withLenientChanges({ mode: [1, 2] }, { [path]: 5 })).toEqual({ mode });
});

test("a difference keeps apart two walls whose names differ only by case", () => {
  const [before, after] = [{ walls: { A: "pec" } }, { walls: { A: "pec", a: "pmc" } }];
  expect(withChanges(before, difference(before, after))).toEqual(after);
});
