import { expect, test } from "vitest";
import { can, hasProbeValues, layoutOf, variesInTime } from "./methods";

test.each([
  [{ name: "fvtd" }, ["time_stepping"], true, true],
  [{ name: "helmholtz" }, ["phasors"], true, true],
  [{ name: "poisson" }, ["electrostatics", "error_estimate"], false, true],
  [{ name: "modes", basis: "scalar" }, ["eigenmodes", "error_estimate"], false, false],
  [{ name: "modes", basis: "mimetic" }, ["eigenmodes"], false, false],
])("%j can do %j", (method, capabilities, moves, isProbed) => {
  const all = Object.keys(layoutOf(method).capabilities);
  expect(all.filter((capability) => can(method, capability))).toEqual(capabilities);
  expect([variesInTime(method), hasProbeValues(method)]).toEqual([moves, isProbed]);
});
