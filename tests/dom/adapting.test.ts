/** Meshes that refine themselves. */

import { expect, test } from "vitest";
import { native } from "../support/native";
import { numbersIn } from "../support/numbers";
import {
  all,
  buttons,
  click,
  control,
  holdRequests,
  number,
  one,
  readout,
  set,
  text,
  toggle,
  until,
  visit,
  wait,
} from "./page";

const phase = () => one(".round").dataset.phase;
const untilAdapted = () => until(() => expect(phase()).toBe("unknowns"));

test("Step takes one round, with the command line's numbers", async () => {
  await visit("#scene=l-corner&mesh.h=0.5&mesh.adapt.unknowns=40");
  const { levels } = native(
    "converge l-corner --adapt --set mesh.h=0.5 --set mesh.adapt.unknowns=40",
  );
  for (const [k, level] of levels.entries()) {
    await until(() => expect(phase()).toBe(k === levels.length - 1 ? "unknowns" : "mark"));
    expect([number(".round"), readout("Cells")]).toEqual([k, level.cells]);
    expect(readout("Estimate")).toBeCloseTo(level.estimate, 9);
    expect(buttons(/^Load .* at Round/)).toHaveLength(k + 1);
    await click("Step");
  }
  await click("Reset");
  expect(number(".round")).toBe(0);
});

test("adapting plays to its end, beside uniform refinement", async () => {
  await visit("#scene=microstrip", { still: false });
  await untilAdapted();
  expect(readout("Capacitance")).toBeCloseTo(native("run microstrip").capacitance, 8);
  expect(text(".legend li")).toMatch(/uniform: slope −0\.[23]/);
  expect(text(".legend li")).toMatch(/adaptive: slope −1\./);

  await set("Study of", "capacitance");
  const { uncertainty, extrapolated } = native("converge microstrip --adapt --of capacitance");
  const [value, bar] = numbersIn(text(".finding data"));
  expect(bar).toBeGreaterThanOrEqual(uncertainty + Math.abs(value - extrapolated));
  expect(bar).toBeLessThan(1.2 * uncertainty);
});

test("the mesh adapts again for another resonance, and not for a method that cannot", async () => {
  const cells = (resonance: number) =>
    native(
      `run l-modes --set mesh.h=0.4 --set mesh.adapt.unknowns=500 --set view.resonance=${resonance}`,
    ).cells;
  await visit("#scene=l-modes&mesh.h=0.4", { still: false });
  await toggle("Adapt the mesh");
  await set("Up to unknowns", 500);
  await untilAdapted();
  expect(readout("Cells")).toBe(cells(1));
  await click("Result");
  all(".resonances li button")[1].click();
  await wait();
  await untilAdapted();
  expect(readout("Cells")).toBe(cells(2));

  await set("Method", "fvtd");
  expect(text(".message")).toContain("adaptive to uniform");
  expect(all(".round")).toEqual([]);
});

test("the default target suits the degree, and one that the user has chosen stays", async () => {
  holdRequests("study");
  const target = () => control("Up to unknowns").value;
  await visit("#scene=l-corner&mesh.h=0.5&method.degree=4");
  await toggle("Adapt the mesh");
  expect(target()).toBe("20000");
  await set("Degree", 1);
  expect(target()).toBe("5000");
  await set("Up to unknowns", 500);
  await set("Degree", 2);
  expect(target()).toBe("500");
});
