/** The frequency domain, sweeps and SI units. */

import { fireEvent } from "@testing-library/dom";
import { expect, test } from "vitest";
import { native } from "../support/native";
import {
  alerts,
  all,
  click,
  control,
  enter,
  nudge,
  one,
  openFile,
  readout,
  reload,
  runningScene,
  saved,
  set,
  text,
  texts,
  until,
  visit,
  wait,
} from "./page";

test("a sweep gives the command line's numbers, and a click shows the field there", async () => {
  await visit("#scene=filter");
  await set("Points", 9);
  await click("Sweep");
  await until(() => one("[data-seconds]"));

  const { points } = native("sweep filter --from 8GHz --to 12GHz --points 9");
  const lines = (await saved("Touchstone")).trim().split("\n");
  const rows = lines.slice(2).map((line) => line.split(" ").map(Number));
  expect(rows.map((row) => row[0])).toEqual(points.map((point) => point.frequency));
  for (const [k, row] of rows.entries()) expect(row[3]).toBeCloseTo(points[k].s[1][0][0], 8);

  const [plot] = all("[role=slider][aria-label='Show the field at a frequency']");
  for (const _ of ["10.5 GHz", "11 GHz"]) {
    fireEvent.keyDown(plot, { key: "ArrowRight" });
    await wait();
  }
  expect(control("Frequency").getAttribute("aria-valuetext")).toBe("11 GHz");
  const transmission = all(".finding").find((element) =>
    element.textContent.includes("Transmission"),
  );
  expect(Number(transmission.querySelector("data").getAttribute("value"))).toBeCloseTo(
    Math.hypot(...points[6].s[1][0]),
    6,
  );
  expect(texts(".legend")[0]).not.toContain("old");

  await nudge("Degree", -1);
  expect(texts(".legend")[0]).toContain("S21 (old)");
});

test("a sweep can be cancelled, and says what it cannot read", async () => {
  await visit("#scene=iris&mesh.h=4");
  await set("Points", 2000);
  await set("From", "5 GHz");
  await click("Sweep");
  expect(text()).toContain("port 1 is below cut-off");
  await click("Cancel");
  expect(text()).toMatch(/Stopped at \d+ of 2000 points/);

  await set("From", "5 ns");
  await click("Sweep");
  expect(alerts()[0]).toContain("or a frequency, such as");
});

test("a wave in time becomes one at a frequency, which solves again as that is dragged", async () => {
  await visit("#scene=glass-cylinder&mesh.h=0.12");
  await set("Method", "helmholtz");
  expect(text()).toContain("Mean energy");
  await set("Frequency", 0.8);
  const { error } = native(
    "run glass-cylinder --set mesh.h=0.12 --set method.name=helmholtz --set sources.0.wavelength=1.25",
  );
  expect(readout("Error")).toBeCloseTo(error.l2, 8);

  await set("Show", "phase");
  expect(one(".colour-bar").dataset.range).toBe("180");
});

test("fields show SI units and take them", async () => {
  const [frequency, end] = ["Sources' frequency", "Time at which studies compare"];
  await visit("#scene=guide");
  await click("Problem");
  expect(control(frequency).value).toBe("10 GHz");
  await enter(frequency, "9 ns");
  expect(text()).toContain("expected a frequency");
  await enter(frequency, "9500MHz");
  expect(control(frequency).value).toBe("9.5 GHz");
  await enter(frequency, 11);
  expect(control(frequency).value).toBe("11 GHz");
  await enter(frequency, 9.5);

  await set(end, "3000 ps");
  fireEvent.blur(control(end));
  await wait();
  expect(control(end).value).toBe("3 ns");
  expect(runningScene().end_time).toBeCloseTo(3 * 299.792458, 8);
  expect(runningScene().sources[0].wavelength).toBeCloseTo(299.792458 / 9.5, 8);
});

test("a link can give a source a frequency in place of its wavelength", async () => {
  await visit("#scene=guide&sources.0.frequency=12 GHz");
  expect(alerts()).toEqual([]);
  expect(runningScene().sources[0].wavelength).toBeCloseTo(299.792458 / 12, 8);
});

test("the link, the JSON editor and a saved file hold amounts and formulas as written", async () => {
  await visit("#scene=guide&mesh.h=22.86/8");
  await click("Problem");
  await enter("Sources' frequency", "9500MHz");
  await enter("Time at which studies compare", "3000 ps");
  const expectAsWritten = (found: string) => {
    for (const written of ["22.86/8", "9500MHz", "3000 ps"]) expect(found).toContain(written);
  };
  expectAsWritten(decodeURIComponent(location.hash));
  const running = runningScene();
  expect(running.end_time).toBeCloseTo(3 * 299.792458, 8);
  await reload();
  expect(runningScene()).toEqual(running);
  await click("Share and save");
  const file = await saved("Scene (JSON)");
  await visit();
  await openFile("mine.json", file);
  await click("Draw");
  await click("JSON");
  expectAsWritten(control("JSON").value);
});
