/** The Courant limit, blow-ups, and the Dispersion tab. */

import { expect, test } from "vitest";
import {
  alerts,
  all,
  buttons,
  click,
  control,
  expectRunning,
  nudge,
  number,
  one,
  readout,
  set,
  text,
  texts,
  until,
  visit,
  wait,
} from "./page";

const YEE = "#scene=ring&method.name=mimetic&mesh.kind=grid";

/** How many degrees late Yee's grid is along an axis, after ten wavelengths of ten cells. */
function yeeLag(courant: number) {
  const [k, dt] = [Math.PI / 5, courant / 2];
  return Math.round(3600 * (1 - (2 * Math.asin(dt * Math.sin(k / 2))) / (k * dt)));
}

test("the eigenvalues cross the edge at the marked limit, and the table chooses a pair", async () => {
  await visit("#scene=square&mesh.kind=structured&mesh.h=0.1&end_time=20");
  await click("Stability");
  expect(text()).toContain("no mode grows");
  expect(number(".slider")).toBeCloseTo(0.99, 1);
  await set("Courant number", 1.1);
  expect(text()).toContain("the worst mode grows");
  one("[title^='Centred with RK4']").click();
  await wait();
  expect(control("Time stepper").value).toBe("rk4");
  expect(text()).toContain("no mode grows");
});

test("an unstable pair warns, blows up, shows where, and is mended in a click", async () => {
  await visit("#scene=square&view.speed=2", { still: false });
  await set("Flux", "centred");
  expect(text()).toContain("with Lax-Wendroff is unstable");
  await set("Time stepper", "euler");
  await until(() => expect(alerts()[0]).toContain("The run blew up"));
  expect(text()).toContain("It began here");
  expect(buttons("Play")).toHaveLength(1);
  expect(Number.isFinite(readout("Energy"))).toBe(true);
  await click("Use leapfrog");
  expect(alerts()).toEqual([]);
  await expectRunning();
});

test("a blow-up quotes the Courant number as typed, and repeats the warning's offer", async () => {
  await visit("#scene=square&method.courant=1.38");
  const [offer] = text(".messages").match(/Use [\d.]+/);
  await click("Play");
  await until(() => expect(alerts()[0]).toContain("Courant number 1.38 is past"));
  expect(text(".messages").match(/Use [A-Za-z ]*[\d.]+/g)).toEqual([offer]);
  await click(offer);
  expect(alerts()).toEqual([]);
});

test("the lag follows the Courant number, and gives way when the step is unstable", async () => {
  await visit(YEE);
  await click("Dispersion");
  expect(text(".verdict")).toContain(`${yeeLag(0.5)} degrees late and keeps all`);
  expect(text(".verdict")).toMatch(/^At 0°, after 10 wavelengths/);
  await set("Direction", 45);
  expect(text(".verdict")).toMatch(/^If turned from 0° to 45°, after/);
  await set("Direction", 0);
  expect(text()).toContain("On a lattice of squares");
  expect(text()).toContain("this wave: 10");

  await nudge("Courant number", 5);
  const courant = Number(control("Courant number").getAttribute("aria-valuetext"));
  expect(courant).toBeGreaterThan(0.7);
  expect(text(".verdict")).toContain(`${yeeLag(courant)} degrees late`);

  await visit(`${YEE}&method.courant=1.6`);
  await click("Dispersion");
  expect(text(".verdict")).toContain("unstable on the lattice");
  expect(texts(".legend")[0]).toContain("unstable");
  expect(all(".tab svg.chart circle[fill^='#']")).toEqual([]);
});

test("the panes' dispersion curves overlay, and every branch can be shown", async () => {
  await visit("#scene=ring");
  await click("Dispersion");
  await click("Compare");
  await set("Flux", "godunov");
  const [muscl, godunov] = texts(".verdict");
  expect(muscl).toContain("early");
  expect(godunov).toContain("late");
  expect(texts(".legend")[0]).toContain("2. Godunov");
  await click("Show every branch");
  expect(text("figure")).toMatch(/Branches.*Soon damped/);
});

test.each(["cube", "l-modes"])("%s has no wave in a plane, and no dispersion", async (scene) => {
  await visit(`#scene=${scene}&mesh.h=0.25`);
  expect([buttons("Measure").length, buttons("Dispersion").length]).toEqual([1, 0]);
});
