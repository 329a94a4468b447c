/** Readings, the reasons that stand in for them, and the inspector. */

import { expect, test } from "vitest";
import {
  all,
  click,
  clickField,
  fixture,
  number,
  one,
  openFile,
  readout,
  set,
  text,
  texts,
  until,
  visit,
} from "./page";

test("a reflection is greyed, and says what it waits for, until it has settled", async () => {
  await visit("#scene=open-ends&compare=[]&view.speed=8");
  await click("Measure");
  expect(text()).toContain("has not settled: it waits until t = ");
  await click("Play");
  await until(() => expect(text(".finding.unsettled")).toContain("so far"));
  await until(() => expect(text(".finding:not(.unsettled)")).toMatch(/Reflection 0\.1\d/));
  expect(text()).not.toContain("has not settled");
  expect(number(".finding")).toBeCloseTo(0.17, 1);
});

test("a port's reflection and a probe's spectrum are measured in GHz", async () => {
  await visit("#scene=guide&view.speed=400&mesh.h=2", { still: false });
  await click("Place probes");
  await clickField(430, 300);
  await until(() => expect(texts(".peak")[0]).toMatch(/^(9\.9|10\.0)/));
  expect(text()).toContain("Frequency (GHz)");
  await until(() => expect(number(".finding")).toBeLessThan(0.01));
  expect(text(".clock")).toContain("ns");
});

test("electrodes that touch have a reason in place of a capacitance", async () => {
  await visit();
  await openFile("lid.json", fixture("faults/lid.json"));
  expect(text()).toContain("the electrodes touch at");
  expect(text(".readouts")).not.toContain("× ε₀");
});

test("a plate that the mesh misses is named, and the suggested sheet mends it", async () => {
  await visit();
  await openFile("plate.json", fixture("faults/thin-plate-vanishes.json"));
  expect(texts(".message.warning")[0]).toContain("The mesh misses");
  await click("Make it a sheet");
  expect(readout("k")).toBeCloseTo(2.9, 1);
  expect(all(".message.warning")).toEqual([]);
});

test("lines show their impedance, or their capacitance matrix", async () => {
  await visit("#scene=coaxial-line&mesh.h=0.2&method.degree=3");
  expect(readout("Impedance")).toBeCloseTo(59.9585 * Math.log(2.5), 2);

  await visit("#scene=coupled-strips&mesh.h=0.2");
  expect(texts("figure tbody th")).toEqual(["driven", "quiet", "ground"]);
  // With three conductors, one of which floats, grounding that one changes what the first sees.
  const floating = readout("Capacitance");
  await click("Problem");
  await set("Wall “quiet”", "pec");
  expect(readout("Capacitance")).toBeGreaterThan(floating + 0.3);
});

test("a click drops a pulse, and the error is no longer claimed", async () => {
  await visit("", { still: false });
  expect(text(".readouts")).toContain("Error");
  await clickField();
  expect(readout("Energy")).toBeGreaterThan(0.13);
  expect(text(".readouts")).not.toContain("Error");
});

test("a click while paused looks inside the cell", async () => {
  const table = (words: string) =>
    all("table").find((element) => element.textContent.includes(words));
  await visit("#scene=square&mesh.h=0.2");
  await clickField();
  await click("Corrector");
  const column = all("tbody tr td:nth-child(2) data", table("adds to the rate")).map((cell) =>
    Number(cell.getAttribute("value")),
  );
  expect(column).toHaveLength(4);
  expect(column[0] + column[1] + column[2]).toBeCloseTo(column[3], 12);

  await visit("#scene=cube&mesh.h=0.25");
  await clickField(400, 380);
  expect(all("tbody tr", table("Barycentre"))).toHaveLength(4);
});

test("Unknowns marks the nodes, and the inspector shows the basis functions", async () => {
  const marks = () => one(".unknowns path").getAttribute("d").split("M").length - 1;
  await visit("#scene=square&mesh.kind=structured&mesh.h=0.5&method.name=dg&view.unknowns=true");
  await clickField();
  expect([marks(), all(".basis canvas").length]).toEqual([8 * 10, 10]);
  await set("Degree", 5);
  expect([marks(), all(".basis canvas").length]).toEqual([8 * 21, 21]);
});

test("a source has a far field when each side is opened by name", async () => {
  const walls = JSON.stringify({ left: "pml", right: "pml", top: "pml", bottom: "pml" });
  await visit(`#scene=point-source&method.name=helmholtz&walls=${walls}`);
  await click("Measure");
  expect(texts("h3")).toContain("Far field");
});

test("where the unknowns cannot be marked, the reason is true", async () => {
  await visit("#scene=cube&mesh.h=0.5&method.name=mimetic&mesh.kind=grid&view.unknowns=true");
  expect(text(".chip.key")).toContain("only in two dimensions");
  await visit("#scene=square&mesh.h=0.25&view.unknowns=true&view.height=true");
  expect(text(".chip.key")).toContain("Turn off Height");
});
