/** Sweeps with one pulse, and the PML's measured reflection. */

import { expect, test } from "vitest";
import { native } from "../support/native";
import { all, click, saved, set, text, texts, until, visit } from "./page";

test("a slab's spectrum is drawn from one pulse, over the frequency domain's and the exact one", async () => {
  await visit("#scene=slab-pulse");
  await click("Measure");
  await set("From λ", "2");
  await set("To λ", "0.6");
  await set("Points", 8);
  await click("Sweep");
  await until(() => expect(text()).toContain("The dots are from one pulse"));
  const curves = ["", ", one pulse", ", exact"].flatMap((way) => [
    `Reflectance${way}`,
    `Transmittance${way}`,
  ]);
  expect(texts("[data-name=sweep] .legend li")).toEqual(curves);

  const { points } = native("sweep slab-pulse --in-time --from 2 --to 0.6 --points 8");
  const rows = (await saved("One pulse as CSV")).trim().split("\n").slice(1);
  expect(rows).toHaveLength(8);
  for (const [k, row] of rows.entries())
    expect(Number(row.split(",")[2])).toBeCloseTo(points[k].reflectance, 8);

  // Another method changes what a pulse would give, but not the frequency domain's curve.
  await set("Method", "fvtd");
  const old = texts("[data-name=sweep] .legend li").filter((name) => name.includes("old"));
  expect(old).toEqual(["Reflectance, one pulse (old)", "Transmittance, one pulse (old)"]);
});

test("the PML's reflection is the command line's, or gives way to a reason", async () => {
  await visit("#scene=pml-echo");
  await click("Measure");
  await until(() => expect(all("[data-pml-reflection] data")).toHaveLength(1));
  const shown = all("[data-pml-reflection] data")[0].getAttribute("value");
  expect(Number(shown)).toBeCloseTo(native("run pml-echo").pml_reflection, 6);

  await visit("#scene=pml-echo&end_time=1");
  await click("Measure");
  await until(() => expect(text()).toContain("no wave has reached the PML"));
  expect(all("[data-pml-reflection]")).toEqual([]);
});
