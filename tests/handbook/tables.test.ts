/** The tables of errors on the method pages are what the command line gives. */

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { native } from "../support/native";

const read = (name: string): string => readFileSync(`docs/methods/${name}.md`, "utf8");
const twoDigits = (error: number): string => error.toExponential(1);
const row = (...cells: string[]): string => `| ${cells.join(" | ")} |`;

test.each([
  ["Godunov", "godunov"],
  ["MUSCL", "muscl"],
  ["Truly upwind", "truly-upwind"],
  ["Geometrical", "geometric"],
])("the errors and orders of the flux %s", (label, flux) => {
  const cells = ["distmesh", "jittered"].flatMap((kind) => {
    const { levels, order } = native(
      `converge square --set mode=[1,1] --set method.flux=${flux} --set mesh.kind=${kind} --h 0.1,0.05,0.025`,
    );
    return [twoDigits(levels[2].error.l2), order.toFixed(2)];
  });
  expect(read("fvtd")).toContain(row(label, ...cells));
});

test("discontinuous Galerkin's error at each degree", () => {
  const { levels } = native(
    "converge square --set mode=[1,1] --set method.name=dg --set mesh.kind=structured --set mesh.h=0.25 --degree 1,2,3,4,6,8",
  );
  expect(read("dg")).toContain(row("Error", ...levels.map(({ error }) => twoDigits(error.l2))));
});

test.each([
  [
    "charge-4 --set exact.u=cos(pi*r^2/2) --set charge=2*pi*sin(pi*r^2/2)+pi^2*r^2*cos(pi*r^2/2)",
    "l2",
    [2, 3, 4],
  ],
  ["disc-modes --set view.resonance=1 --set method.count=1", "relative", [2, 3]],
])("the errors with curved and straight cells of %s", (scene, norm, degrees) => {
  const error = (degree: number, isCurved: boolean): string =>
    twoDigits(
      native(
        `run ${scene} --set mesh.h=0.1 --set method.degree=${degree} --set method.curved=${isCurved}`,
      ).error[norm],
    );
  const curved = degrees.map((degree) => error(degree, true));
  expect(read("meshes")).toContain(row(curved.join(", "), error(4, false)));
});
