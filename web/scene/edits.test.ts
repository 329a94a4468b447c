import { expect, test } from "vitest";
import { clonePane, closePane, setPolarisation } from "./edits";
import { allPanes } from "./panes";
import {
  activePane,
  change,
  changePane,
  fromBuiltIn,
  open,
  openings,
  past,
  redo,
  scene,
  undo,
} from "./store";

const fluxes = () => allPanes(scene.value).map(({ method }) => method.flux);

async function threePanes() {
  open(await fromBuiltIn("square"));
  for (const flux of ["godunov", "centred"]) {
    clonePane();
    changePane({ "method.flux": flux });
  }
}

test("the method changes in the active pane alone, and the problem in all", async () => {
  await threePanes();
  expect([activePane.value, fluxes()]).toEqual([2, ["muscl", "godunov", "centred"]]);
  changePane({ "mesh.h": 0.2, mode: [1, 1] });
  expect(allPanes(scene.value).map(({ mesh, mode }) => [mesh.h, ...mode])).toEqual([
    [0.05, 1, 1],
    [0.05, 1, 1],
    [0.2, 1, 1],
  ]);
});

test.each([0, 1, 2])("closing pane %i leaves the others as they were", async (pane) => {
  await threePanes();
  changePane({ "walls.left": "pmc" });
  const before = allPanes(scene.value);
  closePane(pane);
  expect(allPanes(scene.value)).toEqual(before.toSpliced(pane, 1));
  expect(activePane.value).toBe(1);
  undo();
  expect(allPanes(scene.value)).toEqual(before);
});

test("changing the polarisation takes the starting field to its dual", async () => {
  open(await fromBuiltIn("ring"));
  setPolarisation("te");
  expect(scene.value.exact).toBeUndefined();
  expect(scene.value.initial).toEqual({
    hz: "cos(2 pi (x - t))",
    ey: "-(-cos(2 pi (x - t)))",
  });
});

test("a change that changes nothing cannot be undone", async () => {
  open(await fromBuiltIn("square"));
  const count = past.value.length;
  change({ "mesh.h": 0.05 });
  expect(past.value).toHaveLength(count);
});

test("undo counts as opening a scene only when it reaches another", async () => {
  open(await fromBuiltIn("square"));
  open(await fromBuiltIn("disc"));
  change({ "mesh.h": 0.3 });
  const before = openings.value;
  undo();
  expect([scene.value.mesh.h, openings.value]).toEqual([0.08, before]);
  undo();
  expect([scene.value.title, openings.value]).toEqual(["Square cavity", before + 1]);
  redo();
  expect([scene.value.title, openings.value]).toEqual(["Disc cavity", before + 2]);
});
