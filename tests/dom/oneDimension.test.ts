/** The page with a scene in 1D, with FDTD, and with a PML to design. */

import { fireEvent } from "@testing-library/dom";
import { expect, test } from "vitest";
import { expectHelp } from "./helpCoverage";
import {
  alerts,
  all,
  buttons,
  click,
  clickField,
  control,
  controls,
  one,
  readout,
  runningScene,
  set,
  takeSteps,
  text,
  texts,
  toggle,
  until,
  visit,
  wait,
} from "./page";

const MAGIC = "#scene=magic-step&mesh.h=0.1";
const SLAB = "#scene=slab-pulse&mesh.h=0.05";
const graph = () => one(".graphs").getAttribute("aria-label");

async function unfoldAll() {
  for (const fold of all("details")) {
    fold.open = true;
    fireEvent(fold, new Event("toggle"));
  }
  await wait();
}

test("the graph names the form in which each method holds the field", async () => {
  await visit(MAGIC);
  expect(graph()).toBe("Graph against x: Ez samples; Hy, half a step earlier; Exact");
  await set("Method", "fvtd");
  await set("Flux", "godunov");
  expect(graph()).toBe("Graph against x: Ez, constant in each cell; Exact");
  await set("Flux", "muscl");
  expect(graph()).toBe("Graph against x: Ez, reconstructed; Exact");
  await set("Method", "dg");
  await toggle("Unknowns");
  expect(graph()).toBe("Graph against x: Ez; Hy; Exact");
  expect(alerts()).toEqual([]);
});

test("the magic time step is exact and brings no warning, and a longer step does", async () => {
  await visit(`${MAGIC}&method.courant=0.5`);
  await set("Courant number", 1);
  await until(() => expect(text(".controls")).toContain("CFL limit 1.00"));
  await takeSteps(3);
  expect(readout("Error")).toBeLessThan(1e-12);
  expect(text(".messages")).toBe("");
  await set("Courant number", 1.01);
  // No fewer steps than 40 land on the end time.
  expect(text(".controls")).toContain("(1 in effect)");
  await set("Courant number", 1.05);
  await until(() => expect(text(".messages")).toContain("past this mesh's CFL limit"));
});

test("a dragged Courant number settles on 1 under finite volumes", async () => {
  await visit(`${MAGIC}&method.name=fvtd&method.courant=0.5`);
  for (const value of [0.8, 0.98])
    fireEvent.input(control("Courant number"), { target: { value } });
  await wait();
  expect(runningScene().method.courant).toBe(1);
});

test.each([
  ["#scene=square&mesh.h=0.2&method.courant=0.9&mesh.kind=jittered", "fdtd"],
  ["#scene=cube&mesh.h=0.25&method.courant=0.9", "fdtd"],
  ["#scene=square&mesh.h=0.2&method.name=mimetic&method.courant=1.3&mesh.kind=grid", "fdtd"],
  [MAGIC, "fvtd"],
])("from %s, choosing %s takes a safe Courant number and says so", async (address, method) => {
  await visit(address);
  await set("Method", method);
  expect(runningScene().method).toMatchObject({ name: method, courant: 0.5 });
  expect(text(".messages")).toMatch(/Courant number from [\d.]+ to 0.5/);
  expect(alerts()).toEqual([]);
});

test("the x-t diagram brings the colour bar, and says when it cannot be shown", async () => {
  await visit(`${MAGIC}&view.show=error`);
  expect(all(".colour-bar")).toEqual([]);
  await toggle("x-t diagram");
  expect(graph()).toContain("with an x-t diagram: Ez");
  expect(texts(".colour-bar strong")).toEqual(["Ez"]);
  await set("Show", "energy");
  expect(text(".chip.key")).toBe("Show Ez or Hy to see the x-t diagram.");
});

test("what a line lacks is not offered", async () => {
  await visit(`${SLAB}&method.name=helmholtz&sources.0.pulse=null`);
  expect(controls("Adapt the mesh")).toEqual([]);
  await set("Method", "fetd");
  await unfoldAll();
  const absent = ["Polarisation", "Arrows", "Height", "Initial Hx"];
  expect(absent.flatMap(controls)).toEqual([]);
  expect(["Draw", "Draw a line"].flatMap(buttons)).toEqual([]);
  await click("Dispersion");
  await until(() => expect(text(".tab")).toContain("Damping"));
  expect(text(".tab")).toContain("a line of equal cells");
  expect(text(".tab")).not.toMatch(/irection|°/);
});

test("the table of CFL limits has only the fluxes of a line", async () => {
  await visit(`${MAGIC}&method.name=fvtd&method.courant=0.5&figure=limits`);
  await until(() =>
    expect(texts(".pairs tbody th").toSorted()).toEqual(["Centred", "Godunov", "MUSCL"]),
  );
});

test("a click looks inside the Yee cell under it, or places a probe there", async () => {
  await visit(MAGIC);
  // The frame runs from 3.6 rem to 1 rem short of the right, so this is in the 21st cell of 40.
  await clickField(428, 300);
  await until(() => expect(text()).toContain("Yee cell 21"));
  await click("Measure");
  await click("Place probes");
  await clickField(428, 300);
  expect(runningScene().probes).toEqual([[expect.closeTo(2.05, 1)]]);
});

test("the PML's sliders start at the method's own design, and change it", async () => {
  await visit(SLAB);
  await unfoldAll();
  expect(control("PML thickness").value).toBe("10");
  expect(control("Design reflection").getAttribute("aria-valuetext")).toBe("−120 dB");
  await set("PML thickness", 20);
  await set("PML grading", 3);
  await set("Design reflection", -4);
  expect(runningScene().method.pml).toEqual({ cells: 20, order: 3, reflection: 1e-4 });
  expect(readout("Cells")).toBe(180);
  await expectHelp();
  await toggle("Measure reflection");
  await click("Automatic PML");
  expect(runningScene().method.pml).toEqual({ measure: true });
});

test("a PML has no slider where there is none, or where a parameter sets it", async () => {
  for (const address of [MAGIC, "#scene=pml-echo"]) {
    await visit(address);
    await unfoldAll();
    expect(controls("PML thickness")).toEqual([]);
    expect(controls("Measure reflection").length).toBe(address === MAGIC ? 0 : 1);
  }
});

test("a capacitance in 1D is for each area", async () => {
  await visit(`${SLAB}&unit=mm&method.name=poisson&walls={"left":{"potential":1},"right":"pec"}`);
  // 6.5 mm of vacuum and 0.5 mm of ε = 4, in series.
  expect(readout("Capacitance")).toBeCloseTo(1 / 6.625, 8);
  expect(text(".readouts")).toMatch(/1336\spF\/m²/);
});

test.each(["fdtd", "fvtd", "dg", "fetd", "helmholtz", "poisson", "modes"])(
  "under %s in 1D, every tab and figure opens and has help",
  async (name) => {
    const closed = name === "poisson" ? "&walls.default=pec&sources=[]&charge=1" : "";
    await visit(`${SLAB}&sources.0.pulse=null&sources.0.total_field=null${closed}`);
    await set("Method", name);
    expect(runningScene().method.name).toBe(name);
    await unfoldAll();
    for (const tab of texts(".tabs button")) {
      await click(tab);
      for (const figure of tab === "Working" ? all(".choices.figures button") : []) {
        fireEvent.click(figure);
        await wait();
        await expectHelp();
      }
      await expectHelp();
      expect(alerts()).toEqual([]);
    }
  },
);
