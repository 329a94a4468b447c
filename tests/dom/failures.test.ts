/** No worker's error is dropped, and none outlives the question that it answers. */

import { expect, test } from "vitest";
import { alerts, click, failRequests, nudge, set, study, text, visit } from "./page";

const COARSE = "#scene=square&mesh.h=0.25&mode=[1,1]";
const SHOWN = [expect.stringContaining("It went wrong.")];

test("a figure that a worker cannot fill says why, once", async () => {
  await visit(COARSE);
  for (const [request, tab] of [
    ["dispersion", "Dispersion"],
    ["scales", "Dispersion"],
    ["spectrum", "Stability"],
    ["pairs", "Stability"],
    ["measure", "Measure"],
  ]) {
    const mend = await failRequests(request);
    await click(tab);
    expect(alerts(), request).toEqual(SHOWN);
    await click("Live");
    mend();
  }
});

test("the Courant limit and the report card say why they have no number", async () => {
  await visit(COARSE);
  const mend = await failRequests("limit");
  await set("Flux", "godunov");
  expect(text(".slider")).toContain("no CFL limit was found: It went wrong.");
  mend();
  await failRequests("grades");
  await set("Flux", "Write your own…");
  expect(text(".slider")).not.toContain("no CFL limit");
  expect(alerts()[0]).toBe("Yours could not be graded: It went wrong.");
});

test("the failure of a study, or of a point, goes with the scheme that it was of", async () => {
  await visit(COARSE);
  const mend = await failRequests("level");
  await study();
  expect(alerts()).toEqual(SHOWN);
  await set("Flux", "godunov");
  expect(alerts()).toEqual([]);
  mend();

  await failRequests("run");
  await nudge("Mesh size", -1);
  expect(alerts()).toEqual(SHOWN);
  await set("Flux", "centred");
  expect(alerts()).toEqual([]);
});
