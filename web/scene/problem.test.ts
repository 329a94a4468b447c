import { expect, test } from "vitest";
import { withChanges } from "./paths";
import { problemKey, runKey, withoutPresentation } from "./problem";
import { fromBuiltIn } from "./store";

test.each([
  [{ title: "Mine", "view.arrows": true, probes: [[0, 0]] }, true, true],
  [{ "mesh.h": 0.3 }, true, false],
  [{ "method.name": "dg" }, true, false],
  [{ "walls.left": "pmc" }, false, false],
  [{ mode: [3, 1] }, false, false],
  [{ "mesh.gmsh": "$MeshFormat" }, false, false],
])("after %j, the problem is the same: %s; the run: %s", async (changes, ...expected) => {
  const { scene } = await fromBuiltIn("square");
  const changed = withChanges(scene, changes);
  expect([problemKey, runKey].map((key) => key(changed) === key(scene))).toEqual(expected);
  expect(runKey(withoutPresentation(changed))).toBe(runKey(changed));
});

test("neither the order of keys nor how a number was written makes another problem", async () => {
  const one = await fromBuiltIn("square", { end_time: 0.5 });
  const other = await fromBuiltIn("square", { end_time: "1/2" });
  const reversed = Object.fromEntries(Object.entries(other.scene).toReversed());
  expect(runKey(reversed)).toBe(runKey(one.scene));
});
