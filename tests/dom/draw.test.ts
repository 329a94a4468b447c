/** Posing a problem of one's own, in Draw and in formulas. */

import { expect, test } from "vitest";
import {
  all,
  click,
  control,
  fixture,
  openFile,
  press,
  readout,
  runningScene,
  set,
  text,
  texts,
  toggle,
  until,
  visit,
} from "./page";

const labels = () => texts(".lettering text");

async function startProblem(kind: string) {
  await visit();
  await set("Scene", "New problem");
  await set("Kind of problem", kind);
}

async function fill(values: Record<string, number>) {
  for (const [label, value] of Object.entries(values)) await set(label, value);
}

test("a new problem keeps nothing of a built-in scene, takes a title, and can be undone", async () => {
  await visit("#scene=charge-r");
  const before = runningScene();
  await click("Draw");
  await click("New problem");
  expect(control("Title").value).toBe("Untitled problem");
  expect(control("Kind of problem").value).toBe("potential");
  await set("Title", "Mine");
  expect(text(".caption h2")).toBe("Mine");

  const scene = runningScene();
  expect(scene).toMatchObject({ description: "", domain: { shape: "rectangle" }, regions: [] });
  expect([scene.charge, scene.exact, scene.initial, scene.mode].filter(Boolean)).toEqual([]);

  await click("Undo");
  await click("Undo");
  expect(runningScene()).toEqual(before);
});

test("undoing a new problem back to a 3D scene leaves Draw", async () => {
  await visit("#scene=cube&mesh.h=0.25");
  await set("Scene", "New problem");
  expect(text(".caption h2")).toBe("Untitled problem");
  expect(all("section[aria-label=Results]")).toHaveLength(0);
  await click("Undo");
  expect(all("section[aria-label=Results]")).toHaveLength(1);
});

test("a microstrip is drawn from nothing, with no charge, and has its capacitance", async () => {
  await startProblem("Electrostatics");
  await set("Add a shape as", "material");
  await click("Add a rectangle");
  await fill({ "Min x": 0, "Min y": 0, "Max x": 4, "Max y": 0.6, Permittivity: 4.4 });
  await click("+ Sheet");
  await fill({ "Corner 1 x": 1.5, "Corner 1 y": 0.6, "Corner 2 x": 2.5, "Corner 2 y": 0.6 });
  expect(labels()).toEqual(["ε = 4.4", "1 V", "0 V", "0 V", "0 V", "0 V"]);
  await click("Done");

  // Hammerstad's formulas give 12.6 in the open. The box and the coarse mesh each add a little.
  expect(readout("Capacitance")).toBeGreaterThan(12.6);
  expect(readout("Capacitance")).toBeLessThan(14.5);
  expect(runningScene().charge ?? null).toBeNull();
});

test("a sheet and an ellipse each change the answer", async () => {
  await visit("#scene=square&mode=null&method.name=modes&method.basis=scalar");
  const empty = readout("k");
  expect(empty).toBeCloseTo(Math.PI * Math.SQRT2, 1);
  for (const name of ["Draw", "+ Sheet", "Done"]) await click(name);
  expect(readout("k")).toBeGreaterThan(1.1 * empty);
  expect(runningScene().sheets).toHaveLength(1);

  for (const name of ["Draw", "Undo", "Add an ellipse"]) await click(name);
  await set("Angle (degrees)", 30);
  await click("Done");
  expect(readout("k")).toBeGreaterThan(1.1 * empty);
  expect(runningScene().sheets ?? []).toEqual([]);
  expect(runningScene().domain.of[1]).toMatchObject({ shape: "ellipse", angle: 30 });
});

test("each conductor has a potential of its own, which stays with it", async () => {
  const potential = () => control("Potential").value;
  await startProblem("Electrostatics");
  await click("Add a disc");
  expect(potential()).toBe("1");
  await click("Add a rectangle");
  expect(potential()).toBe("0");
  await set("Potential", 7);
  expect(labels()[1]).toBe("7 V");
  await click("+ Sheet");
  expect(potential()).toBe("0");

  await set("Selected", "conductor 1 (disc)");
  await click("Delete");
  await set("Selected", "conductor 2 (rectangle)");
  expect(potential()).toBe("7");
  await click("Add a disc");
  expect(potential()).toBe("1");
  expect(runningScene().walls).toMatchObject({ "conductor 2": { potential: "7" } });
});

test("a hole with no name is given one along with its potential", async () => {
  const of = [1, 0.3].map((radius) => ({ shape: "disc", radius }));
  await visit(`#scene=charge-r&domain=${JSON.stringify({ shape: "difference", of })}`);
  await click("Draw");
  await set("Selected", "hole (disc)");
  await set("Potential", 2);
  expect(labels()).toEqual(["2 V", "0 V"]);
});

test("a wave problem turned electrostatic has a field to see, and one undo turns it back", async () => {
  await startProblem("Waves");
  await set("Boundary condition", "absorbing");
  await click("Add a disc");
  await set("Kind of problem", "potential");
  expect(runningScene()).toMatchObject({
    method: { name: "poisson" },
    walls: { default: "pec", "conductor 1": { potential: 1 } },
  });
  expect(text(".message")).toContain("Boundary condition from Silver-Müller ABC to PEC");
  await press("z", { ctrlKey: true });
  expect(runningScene()).toMatchObject({
    method: { name: "fvtd" },
    walls: { default: "absorbing" },
  });
});

test("formulas and JSON mark their mistakes", async () => {
  await visit("#scene=disc");
  await click("Draw");
  await click("Problem");
  await set("Initial Ez", "2x + sinn(y)");
  expect(texts(".formula mark")).toEqual(["s"]);
  expect(text()).toContain('did you mean "sin"');
  await set("Initial Ez", "2x + sin(y)");
  expect(texts(".formula mark")).toEqual([]);

  await click("JSON");
  await set("JSON", '{"domain": {"shape": "disc", "radus": 2}}');
  await until(() => expect(text("dialog")).toContain('Did you mean "radius"?'));
  await set("JSON", '{"title": "Mine", "domain": {"shape": "disc", "radius": 2},}');
  await until(() => expect(document.title).toMatch(/^Mine/));
});

test("a hole under a periodic default is PEC, even while the scene is refused", async () => {
  const of = [
    { shape: "rectangle", min: [0, 0], max: [1, 1] },
    { shape: "disc", centre: [0.5, 0.5], radius: 0.2 },
  ];
  const domain = JSON.stringify({ shape: "difference", of });
  await visit(`#scene=square&mode=null&walls.default=periodic&domain=${domain}&mesh.h=1e-5`);
  expect(text("[role=alert]")).toContain("limit of 2000000");
  await click("Draw");
  await set("Selected", "hole (disc)");
  expect(control("Its boundary condition").value).toBe("pec");
  await set("Its boundary condition", "pmc");
  expect(control("Its boundary condition").value).toBe("pmc");
});

test("a region fills the shape that it names, in any case", async () => {
  await visit('#scene=disc&mode=null&domain.name=Core&regions=[{"where":"core","epsilon":3}]');
  await click("Draw");
  expect(labels()).toEqual(["ε = 3"]);
});

test("open walls that a change of kind has closed open again with the waves", async () => {
  await visit("#scene=square&mode=null&mesh.h=0.25&walls.left=pml&walls.right=absorbing");
  await click("Draw");
  await set("Kind of problem", "Resonances");
  expect(runningScene().walls).toMatchObject({ left: "pec", right: "pec" });
  await set("Wall to set", "right");
  await set("Wall “right”", "pmc");
  await set("Kind of problem", "Electrostatics");
  await set("Kind of problem", "Waves");
  expect(runningScene().walls).toMatchObject({ left: "pml", right: "pmc" });
  expect(text(".message")).toContain("Boundary condition from PEC to PML");
});

test("a curve inside an imported mesh can be given a condition, and be left with none again", async () => {
  const label = "Wall “plate”";
  await visit();
  await openFile("plate.msh", fixture("faults/gmsh-inner-curve.msh"));
  await click("Draw");
  await set("Wall to set", "plate");
  expect(control(label).value).toBe("unset");
  await set(label, "pec");
  expect(text(".messages")).not.toContain("is no wall");
  await set(label, "No boundary");
  expect(text(".messages")).toContain("is no wall");
});

test("an imported mesh's wall shows the condition that the solver uses, and a filled group its material", async () => {
  const mesh = fixture("faults/gmsh-inner-curve.msh").toString();
  await visit();
  // The curve is moved from between the middle nodes to the right-hand side.
  await openFile("plate.msh", mesh.replace("1 1 2 1 1 2 5", "1 1 2 1 1 3 6"));
  await click("Draw");
  await set("Wall to set", "right");
  await set("Wall “right”", "pmc");
  await set("Wall to set", "plate");
  expect(control("Wall “plate”").value).toBe("pmc");

  await toggle("Fill “air”");
  expect(labels()).toEqual(["ε = 4"]);
  expect(all(".shading path").map((path) => path.getAttribute("d").match(/M/g).length)).toEqual([
    4,
  ]);
});
