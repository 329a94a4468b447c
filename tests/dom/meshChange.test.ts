/** The sentence that says what moving Mesh size did. */

import { fireEvent } from "@testing-library/dom";
import { expect, test } from "vitest";
import { native } from "../support/native";
import {
  all,
  click,
  control,
  fixture,
  holdRequests,
  nudge,
  number,
  openFile,
  press,
  readout,
  reload,
  set,
  takeSteps,
  text,
  toggle,
  visit,
  wait,
} from "./page";

const COARSE = "#scene=square&mesh.h=0.1&mode=[1,1]";
const said = () => text(".mesh-change");
const halve = () => nudge("Mesh size", -6);

test("halving h compares the errors at the end time, whatever the time on screen", async () => {
  const [coarse, fine] = [0.1, 0.05].map(
    (h) => native(`run square --set mode=[1,1] --set mesh.h=${h}`).error.l2,
  );
  const [fall, order] = [coarse / fine, Math.log2(coarse / fine)].map((x) => x.toFixed(1));
  await visit(COARSE);
  await takeSteps(3);
  expect(said()).toBe("");
  const release = holdRequests("run");
  await halve();
  expect(said()).toContain("Measuring");
  await release();
  expect(said()).toBe(
    `h halved: the error fell ${fall} times, order ${order}. From 0.1 to 0.05, both at t = 1.`,
  );
  await nudge("Mesh size", 6);
  expect(said()).toContain(`h doubled: the error rose ${fall} times, order ${order}.`);
});

test("a drag that pauses on the way is one move", async () => {
  await visit(COARSE);
  const slider = control("Mesh size");
  for (const _ of [1, 2]) {
    fireEvent.input(slider, { target: { value: Number(slider.value) - 3 } });
    await wait(1000);
  }
  expect(said()).toMatch(/^h halved/);
});

test("on a lattice, the sentence and the plot both take the size that the cells have", async () => {
  await visit("#scene=square&mesh.h=0.18&mode=[1,1]&method.name=mimetic");
  await click("Order");
  const before = readout("Cells");
  await nudge("Mesh size", -1);
  expect(readout("Cells")).toBe(before);
  expect(said()).toContain("The cells keep their size");

  await halve();
  const [from, to] = [before, readout("Cells")].map((cells) => +(cells ** -0.5).toPrecision(3));
  expect(said()).toContain(`order 2.0. The cells really go from ${from} to ${to}`);
  expect(number(".finding")).toBeCloseTo(2, 1);
});

test("a scene with no time names none, and an imported mesh is halved", async () => {
  await visit("#scene=charge-r&mesh.h=0.2");
  await halve();
  expect(said()).toMatch(/^h halved: the L2 error fell .* From 0.2 to 0.1\.$/);

  await openFile("disc.msh", fixture("meshes/disc-clockwise.msh"));
  await set("Method", "poisson");
  const { change } = await import("../../web/scene/store");
  change({ exact: { u: "x^2 - y^2" }, "walls.default": { potential: "x^2 - y^2" }, charge: 0 });
  await wait();
  await nudge("Mesh size", -1);
  expect(said()).toMatch(/^h halved: the L2 error fell/);
});

test("with no exact solution it gives no number", async () => {
  await visit("#scene=l-room&mesh.h=0.2");
  await halve();
  expect(said()).toMatch(/^There is no exact solution\D+$/);
});

test("it goes with any other change to what is solved, but not with the view", async () => {
  await visit(COARSE);
  for (const leave of [
    () => set("Flux", "godunov"),
    () => press("z", { ctrlKey: true }),
    () => click("Compare"),
    reload,
    () => set("Scene", "disc"),
  ]) {
    await nudge("Mesh size", 1);
    await toggle("Arrows");
    await toggle("Arrows");
    expect(said()).toContain("h rose");
    await nudge("Mesh size", -1);
    await leave();
    expect(said()).toBe("");
  }
});

test("a change of scheme in the middle of a move starts a new one", async () => {
  await visit(COARSE);
  const move = () => {
    const slider = control("Mesh size");
    fireEvent.input(slider, { target: { value: Number(slider.value) - 3 } });
  };
  move();
  fireEvent.change(control("Flux"), { target: { value: "godunov" } });
  await wait(50);
  move();
  await wait(1000);
  expect(said()).toMatch(/order 1\.0\. From 0.07 to 0.05/);
});

test("a lesson that hides the error hides it", async () => {
  await visit(COARSE);
  await halve();
  const { hiddenReadings } = await import("../../web/run/hiddenReadings");
  expect(all(".mesh-change")).toHaveLength(1);
  hiddenReadings.value = ["error"];
  await wait();
  expect(all(".mesh-change")).toEqual([]);
});
