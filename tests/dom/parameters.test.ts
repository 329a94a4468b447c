/** Parameters on the page: sliders, links, Draw and sweeps. Their arithmetic is tested in Rust. */

import { fireEvent } from "@testing-library/dom";
import { expect, test } from "vitest";
import {
  alerts,
  all,
  buttons,
  click,
  control,
  controls,
  entry,
  holdRequests,
  one,
  openFile,
  press,
  readout,
  reload,
  runningScene,
  saved,
  set,
  text,
  until,
  visit,
  wait,
} from "./page";

const disc = (radius, name) => ({ shape: "disc", radius, name });
const coax = (core, filling, volts) => ({
  unit: "mm",
  domain: { shape: "difference", of: [disc(2, "jacket"), disc(core, "core")] },
  regions: [{ where: "jacket", epsilon: filling }],
  walls: { core: { potential: volts } },
  mesh: { h: 0.6 },
  method: { name: "poisson", degree: 3 },
});
const WITH_NAMES = {
  parameters: { a: { value: "1 mm", min: "0.5 mm", max: "1.5 mm" }, filling: 2.25 },
  ...coax("a", "filling", "2 a"),
};
const impedance = (core) => (376.730313 / (2 * Math.PI * 1.5)) * Math.log(2 / core);

async function openScene(scene) {
  await visit("#scene=square&mesh.h=0.3");
  await openFile("mine.json", JSON.stringify(scene));
}

async function savedScene() {
  await click(/^Share/);
  const file = await saved("Scene (JSON)");
  await click("Close");
  return JSON.parse(file);
}

async function sweepToEnd(name) {
  await click(`Sweep ${name}`);
  await until(() => one("[data-seconds]"));
}

test("a scene with parameters equals its twin with numbers, through a slider, a link and a saved file", async () => {
  await openScene(coax(0.7, 2.25, 1.4));
  const twin = { scene: runningScene(), impedance: readout("Impedance") };
  const expectTwin = () =>
    expect({ scene: runningScene(), impedance: readout("Impedance") }).toEqual(twin);

  await openFile("named.json", JSON.stringify(WITH_NAMES));
  expect(controls("filling")).toEqual([]);
  await set("a", 0.7);
  expectTwin();
  await press("z", { ctrlKey: true });
  expect(readout("Impedance")).toBeCloseTo(impedance(1), 2);
  await press("y", { ctrlKey: true });

  await visit(entry().address);
  expectTwin();
  const file = await savedScene();
  expect(file.parameters).toEqual({
    ...WITH_NAMES.parameters,
    a: { ...WITH_NAMES.parameters.a, value: "0.7 mm" },
  });
  expect([file.domain.of[1].radius, file.walls.core.potential]).toEqual(["a", "2 a"]);
  await openScene(file);
  expectTwin();
});

test("a link sets a parameter and keeps its range, and a misspelt one is noticed", async () => {
  await visit("#scene=microstrip-width&parameters.W=0.7&parameters.widht=2");
  expect(runningScene().sheets[0].points[1]).toEqual([0.35, 1.6]);
  expect([control("w").value, control("w").max]).toEqual(["0.7", "5"]);
  expect(text(".messages")).toContain("Nothing in the scene uses the parameter widht.");
  await visit("#scene=microstrip-width");
  await press("p");
  await set("filling", 3);
  expect(entry().address).toBe("#version=1&scene=microstrip-width&parameters.filling=3");
});

test("a second pane follows the parameters, and a control that replaces a formula says so", async () => {
  await openScene({ ...WITH_NAMES, mesh: { h: "a / 2", size: "a + r" } });
  await click("Compare");
  await set("a", 1.2);
  expect(runningScene().compare[0].mesh).toMatchObject({ h: 0.6, size: "(1.2) + r" });
  await set("Mesh size", Number(control("Mesh size").value) + 1);
  expect(text(".messages")).toContain(
    "Mesh size: the formula “a / 2” has been replaced, and 1 more.",
  );
  await click("Undo");
  expect(text(".messages")).toBe("");
});

test("panes keep their formulas as they are copied and closed", async () => {
  await openScene({
    ...WITH_NAMES,
    mesh: { h: "a / 2" },
    compare: [{ mesh: { h: "a" } }, { walls: {} }],
  });
  const { clonePane, closePane } = await import("../../web/scene/edits");
  (await import("../../web/scene/store")).choosePane(1);
  clonePane();
  closePane(0);
  await set("a", 1.2);
  const { mesh, compare } = runningScene();
  expect([mesh, ...compare.map((pane) => pane.mesh)].map(({ h }) => h)).toEqual([1.2, 0.6, 1.2]);
});

test("a scene that loses its unit keeps its parameters and their values", async () => {
  await openScene(WITH_NAMES);
  await click("Draw");
  await set("Unit of length", "none");
  await set("a", 0.5);
  expect([runningScene().unit, runningScene().domain.of[1].radius, alerts()]).toEqual([
    undefined,
    0.5,
    [],
  ]);
});

test("in Draw a number becomes a parameter, fields take formulas, and a handle leaves them alone", async () => {
  await openScene(coax(1, 2.25, 1));
  await click("Draw");
  await set("Selected", "domain.of.1");
  const name = async (label, wanted) => {
    fireEvent.click(control(label).nextElementSibling);
    await set("Name of the parameter", wanted);
    fireEvent.submit(one(".new-parameter"));
    await wait();
  };
  await name("Radius", "r");
  expect(text(".new-parameter")).toContain("formulas already use that name");
  await name("Radius", "a");
  await press("z", { ctrlKey: true });
  expect([control("Radius").value, controls("a")]).toEqual(["1", []]);
  await press("y", { ctrlKey: true });

  await set("Centre x", "a / 4");
  await set("Potential", "a x");
  await set("a", 0.8);
  expect(runningScene().domain.of[1]).toMatchObject({ radius: 0.8, centre: [0.2, 0] });
  expect([control("Radius").value, control("Potential").value]).toEqual(["a", "a x"]);
  await set("Centre y", "b");
  expect(text(".number .fault")).toContain('there is no parameter "b"');
  await set("Centre y", "0,1");

  const push = async (handle, key) => {
    fireEvent.keyDown(buttons(handle)[0], { key });
    await wait();
  };
  await push(/^Radius;/, "ArrowRight");
  expect(text(".messages")).toContain("Dragging leaves the formula “a” as it is.");
  await push(/^core/, "ArrowRight");
  await push(/^core/, "ArrowUp");
  const core = (await savedScene()).domain.of[1];
  expect([core.radius, core.centre[0]]).toEqual(["a", "a / 4"]);
  expect(core.centre[1]).toBeGreaterThan(0.1);

  await click("Remove the parameter");
  expect(text()).toContain("It cannot be removed while a formula uses it");
  await set("Greatest", "1.25");
  expect(control("a").max).toBe("1.25");
});

test("a new source follows the frequency's parameter, and one undo takes it away", async () => {
  await visit("#scene=slab-in-guide&method.degree=1");
  await click("Draw");
  await click("+ Point source");
  await set("f", 9);
  expect(new Set(runningScene().sources.map(({ wavelength }) => wavelength.toFixed(3)))).toEqual(
    new Set(["33.310"]),
  );
  for (const count of [3, 2]) {
    await press("z", { ctrlKey: true });
    expect(runningScene().sources).toHaveLength(count);
  }
});

test("a sweep meets a target, draws a formula, sets its parameter, and lasts through a reload", async () => {
  await openScene(WITH_NAMES);
  await set("Values", 3);
  await sweepToEnd("a");
  await set("Target", "30 Ω");
  await set("Compare with", "60 / sqrt(filling) * ln(2 / a)");
  const solution = await until(() => Number(one("[data-solution]").dataset.solution));
  expect(impedance(solution)).toBeCloseTo(30, 2);
  const rows = (await saved("CSV")).split("\r\n").map((row) => row.split(","));
  const first = (series) => Number(rows.find(([name]) => name === `"${series}"`)[2]);
  expect(first("Computed")).toBeCloseTo(impedance(0.5), 1);
  expect(first("Formula")).toBeCloseTo(40 * Math.log(4), 9);

  await click("Use it");
  expect(readout("Impedance")).toBeCloseTo(30, 2);
  fireEvent.keyDown(one("[data-name=parameter-sweep] [role=slider]"), { key: "ArrowLeft" });
  await wait();
  expect(control("a").value).toBe("0.5");
  await reload();
  await until(() => one("[data-solution]"));
  expect(text(".legend li")).toBe("Computed\nFormula");

  await set("Method", "poisson");
  await set("Degree", 2);
  expect([text(".legend li"), all("[data-solution]")]).toEqual(["Computed (old)", []]);
});

test("a link runs its sweep, in which a point may fail, and a sweep can be cancelled", async () => {
  await visit(
    `#scene=slab-in-guide&method.degree=1&sweep={"parameter":"d","from":-1,"to":3,"points":3}`,
  );
  await until(() => one("[data-seconds]"));
  expect(text("[data-seconds]")).toContain("There is no reading at d = −1 mm: regions.0.where.max");
  expect(control("Reading").value).toBe("reflection");

  const release = holdRequests("parameter_point");
  await click("Sweep d");
  await click("Cancel");
  await release();
  expect(text()).toContain("Stopped at 0 of 3 points.");

  await visit(
    `#scene=slab-in-guide&method.degree=1&sweep={"points":2,"of":"impedance","target":0.5}`,
  );
  await until(() => expect(alerts()[0]).toContain('This sweep has no reading "impedance"'));
  expect(all(".solution")).toEqual([]);
  await visit(`#scene=slab-in-guide&sweep={"pionts":3}`);
  expect(alerts()[0]).toContain('"pionts" is not right');
});

test("an exercise is met by its parameter's slider, and by no other change", async () => {
  await visit("#lesson=fifty-ohms&step=7");
  await set("gap", 0.16);
  await until(() => expect(text(".goals .sign")).toBe("✓"));
  await set("Degree", 2);
  await until(() => expect(text()).toContain("no longer the problem that was set"));
});

test("the page saves a run's history", async () => {
  await visit("#scene=square&mesh.h=0.3&probes=[[0.3,0.4]]");
  await click(/^Share/);
  const rows = (await saved("History (CSV)")).trim().split("\n");
  expect(rows[0]).toBe("t,energy,error,probe1_ez,probe1_hx,probe1_hy");
  expect([rows[1], rows.at(-1)].map((row) => Number.parseFloat(row))).toEqual([0, 1]);
});
