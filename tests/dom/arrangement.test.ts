/** What stands where, as far as that can be told without a layout. */

import { fireEvent } from "@testing-library/dom";
import { expect, test, vi } from "vitest";
import {
  alerts,
  all,
  buttons,
  click,
  compare,
  control,
  controls,
  one,
  press,
  runningScene,
  set,
  study,
  text,
  texts,
  until,
  visit,
} from "./page";

test("a lesson that asks for Show gets it once", async () => {
  await visit("?embed#lesson=digits&step=2");
  expect(controls("Show")).toHaveLength(1);
});

test("a projector shows one blow-up at a time", async () => {
  const panes = compare({ method: { flux: "godunov" } }, { method: { flux: "centred" } });
  await visit(`#scene=square&mesh.h=0.25&method.courant=4&method.stepper=euler&${panes}`, {
    still: false,
  });
  await until(() => expect(alerts().length).toBeGreaterThan(0));
  await press("p");
  expect(alerts()).toHaveLength(1);
});

test("a plot's table names each series above its numbers, and the levels save in full", async () => {
  await visit("#scene=square&mesh.h=0.25");
  await study();
  await click("Table");
  expect(text(".series-tables caption")).toMatch(/^MUSCL/);
  expect(texts(".series-tables thead th")).toEqual(["h", "Error"]);
  const errors = all(".series-tables td data").map((cell) => cell.getAttribute("value"));

  const made = vi.spyOn(URL, "createObjectURL").mockReturnValue("#");
  vi.spyOn(HTMLAnchorElement.prototype, "click").mockReturnValue();
  fireEvent.click(buttons("CSV")[1]);
  const [heading, ...rows] = (await made.mock.lastCall[0].text()).trim().split("\r\n");
  expect(heading).toBe('"h","Cells","Error","Order","Time (s)"');
  expect(errors).toHaveLength(4);
  expect(rows.map((row) => row.split(",")[2])).toEqual(errors);
});

/** Opens Draw on an empty domain 4 wide. */
async function draw(kind: string, height: number) {
  await visit();
  await set("Scene", "New problem");
  await set("Kind of problem", kind);
  await set("Selected", "domain");
  await set("Max y", height);
  await set("Add a shape as", "material");
}

test.each([
  ["Add a rectangle", "+ Port", "+ Port"],
  ["+ Port", "+ Port", "Add a rectangle"],
  ["Add a rectangle", "Add a rectangle", "Add a rectangle", "+ Port"],
])("in a guide, materials and ports land apart: %s, %s, %s", async (...presses) => {
  await draw("Waves", 1);
  for (const name of presses) await click(name);
  const { regions, sources } = runningScene();
  expect(regions.length + sources.length).toBe(presses.length);
  for (const { from } of sources)
    for (const { where } of regions)
      expect(from[0] < where.min[0] || from[0] > where.max[0]).toBe(true);
});

test("a port opens the guide behind it, unless that wall has been set", async () => {
  await draw("Waves", 1);
  await click("+ Port");
  expect(runningScene().walls).toEqual({ left: "pml" });
  await click("+ Port");
  expect(runningScene().walls).toEqual({ left: "pml", right: "pml" });

  await visit("#scene=square&walls.left=pmc");
  await click("Draw");
  await click("+ Port");
  expect(runningScene().walls.left).toBe("pmc");
});

test("Done goes back to the tab that Draw was opened from", async () => {
  await visit();
  for (const name of ["Measure", "Draw", "Done"]) await click(name);
  expect(buttons("Measure")[0].getAttribute("aria-pressed")).toBe("true");
});

test("a thin layer's label keeps clear of a sheet's", async () => {
  await draw("Electrostatics", 3);
  await click("+ Sheet");
  for (const [label, value] of [
    ["1 x", 1.5],
    ["1 y", 1],
    ["2 x", 2.5],
    ["2 y", 1],
  ])
    await set(`Corner ${label}`, value);
  await click("Add a rectangle");
  for (const [label, value] of [
    ["Min x", 0],
    ["Min y", 1],
    ["Max x", 4],
    ["Max y", 1.2],
  ])
    await set(label, value);
  const [material, sheet] = all(".lettering text");
  expect([material.textContent, sheet.textContent]).toEqual(["ε = 4", "1 V"]);
  expect(Math.abs(material.getAttribute("x") - sheet.getAttribute("x"))).toBeGreaterThan(40);
});

test("Draw's lengths show the scene's unit", async () => {
  await visit("#scene=microstrip&mesh.adapt=null");
  await click("Draw");
  await set("Selected", "sheets.0");
  const unitOf = (label: string) => one(`label[for="${control(label).id}"]`).dataset.unit;
  expect(unitOf("Corner 1 x")).toBe("mm");
});
