import { expect, test } from "vitest";
import { difference, withChanges } from "./paths";

test.each([
  [{}, { "mesh.h": 1 }, { mesh: { h: 1 } }],
  [{ mesh: { h: 1, kind: "grid" } }, { "mesh.h": null }, { mesh: { kind: "grid" } }],
  [{ mode: [1, 2] }, { "mode.1": 5 }, { mode: [1, 5] }],
  [{ mode: [1, 2] }, { "mode.99": 5 }, { mode: [1, 2, 5] }],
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
