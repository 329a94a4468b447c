/** What is kept with a problem, what is left behind with it, and what is saved or shared. */

import { expect, test } from "vitest";
import {
  alerts,
  all,
  buttons,
  click,
  control,
  entry,
  fixture,
  goBackTo,
  holdRequests,
  nudge,
  one,
  openFile,
  press,
  reload,
  runningScene,
  saved,
  set,
  study,
  text,
  texts,
  until,
  visit,
  wait,
} from "./page";

const COARSE = "#scene=square&mesh.h=0.25&mode=[1,1]";
const GUIDE = "#scene=iris&mesh.h=4&method.degree=2";
const VALUE = "What a cell gives an edge";

const curveNames = () => texts(".legend li");

async function sweep() {
  await click("Sweep");
  await until(() => one("[data-seconds]"));
}

test("a drawing that is refused is the one that is saved, and survives a reload", async () => {
  await visit();
  await set("Scene", "New problem");
  await set("Add a shape as", "material");
  await click("Add a rectangle");
  await set("Conductivity", 2);
  await set("Kind of problem", "Resonances");
  expect(alerts()).toHaveLength(1);
  await set("Title", "Mine");
  await click("Add a disc");

  await reload();
  expect([control("Title").value, alerts().length]).toEqual(["Mine", 1]);
  expect(all("polygon.figure")).toHaveLength(3);
  expect(runningScene().regions).toHaveLength(1);
  await click("Share and save");
  expect(text("dialog .warning")).toContain("cannot be solved");
  const file = JSON.parse(await saved("Scene (JSON)"));
  expect(file).toMatchObject({
    title: "Mine",
    method: { name: "modes" },
    regions: [{ sigma: 2 }, {}],
  });
});

test("a drawing that the lab cannot even read survives a reload too", async () => {
  await visit(COARSE);
  const { change } = await import("../../web/scene/store");
  change({ title: "Mine", "mesh.seed": -1 });
  await wait();
  await reload();
  expect([document.title, alerts().length]).toEqual(["Mine · Curlscope", 1]);
  expect(location.hash).toContain("mesh.seed=-1");
});

test("a formula with a mistake is kept, and Share says that the link lacks it", async () => {
  holdRequests("grades");
  await visit(COARSE);
  await set("Flux", "Write your own…");
  await set(VALUE, "q + slope/2");
  await set(VALUE, "q + slope/2 + (qn - q)//4");
  await click("Order");
  await reload();
  await click("Share and save");
  expect(text("dialog .warning")).toMatch(/\/\/4” has a mistake.*hold “q \+ slope\/2”/);
  await click("Close");
  await click("Edit your scheme");
  expect(control(VALUE).value).toBe("q + slope/2 + (qn - q)//4");
  expect(texts(".fault mark")).toEqual(["/"]);

  await set(VALUE, "q + slope/3");
  await click("Share and save");
  expect(all("dialog .warning")).toEqual([]);
});

test("a scheme is in view when its link opens, and stays on offer in another scene", async () => {
  holdRequests("grades");
  await visit(`${COARSE}&method.flux=custom&method.custom.value=q%2Bslope/2`);
  expect(control(VALUE).value).toBe("q+slope/2");
  await set("Scene", "disc");
  await set("Flux", "Your own");
  expect(runningScene()).toMatchObject({
    title: "Disc cavity",
    method: { flux: "custom", custom: { value: "q+slope/2" } },
  });
});

test("a sweep and its band last through a reload, and its file is of the scene on show", async () => {
  await visit(GUIDE);
  await set("Points", 3);
  await set("From", 9);
  await set("To", "11000 MHz");
  await reload();
  await set("To", 12000);
  await sweep();
  const first = await saved("Touchstone");
  expect(first.match(/^\d\S*/gm).map(Number)).toEqual([9e9, 10.5e9, 12e9]);

  await reload();
  expect(await saved("Touchstone")).toBe(first);
  await nudge("Mesh size", -3);
  expect(text()).toContain("The scene has changed since");
  expect(await saved("Touchstone")).not.toBe(first);
  expect(texts(".legend")[0]).not.toContain("old");

  const link = location.hash;
  sessionStorage.clear();
  await visit(link);
  expect(["From", "To", "Points"].map((label) => control(label).value)).toEqual([
    "9 GHz",
    "12000 MHz",
    "3",
  ]);
});

test("another file has none of the last one's sweep, band, failure or selection", async () => {
  const guide = JSON.stringify({
    ...JSON.parse(fixture("../../scenes/iris.json").toString()),
    mesh: { h: 6 },
  });
  await visit();
  await openFile("one.json", guide);
  const { value: from } = control("From");
  await set("Points", 2);
  await sweep();
  await set("From", "5 ns");
  await click("Sweep");
  expect(alerts()).toHaveLength(1);
  await click("Draw");
  await set("Wall to set", "left");

  await openFile("two.json", guide);
  expect([alerts(), buttons("Touchstone"), control("From").value]).toEqual([[], [], from]);
  await click("Draw");
  expect(control("Wall to set").value).toBe("default");
});

test("Back and undo return to a problem's curves and its tab", async () => {
  await visit(COARSE);
  await click("Order");
  await nudge("Mesh size", -6);
  const withPoints = entry();
  expect(all(".pick")).toHaveLength(2);

  await set("Scene", "square");
  await click("Order");
  expect(all(".pick")).toHaveLength(0);
  await press("z", { ctrlKey: true });
  expect(all(".pick")).toHaveLength(2);
  await set("Scene", "disc");
  await goBackTo({ address: "#scene=disc&mode=[1,1", state: null });
  expect(alerts()[0]).toContain("This link is damaged");
  await goBackTo(withPoints);
  expect([all(".pick").length, alerts()]).toEqual([2, []]);
});

test("a reload keeps projector mode and the figure, and a link starts without them", async () => {
  await visit(COARSE);
  await press("p");
  await set("Figure", "energy");
  await reload();
  expect(document.documentElement.className).toContain("projector");
  expect(one(".showcase").dataset.figure).toBe("energy");
  await visit("#scene=square&mesh.h=0.3");
  expect(document.documentElement.className).not.toContain("projector");
  expect(all(".showcase")).toEqual([]);
});

test("an embed and the full page each keep their own study and theme", async () => {
  await visit(COARSE);
  await study();
  const full = entry();
  await visit(`?embed${full.address}`);
  await press("t");
  await set("Figure", "convergence");
  expect(curveNames()).toEqual([]);
  await reload();
  expect(document.documentElement.dataset.theme).toBe("dark");

  await visit(full.address, { state: full.state });
  expect([curveNames().length, document.documentElement.dataset.theme]).toEqual([1, "light"]);
});

test("curves that an earlier release stored are shown with their scene", async () => {
  sessionStorage.setItem("curlscope-curves-3", fixture("version-1/curves.json").toString());
  await visit("#scene=disc&mesh.h=0.3");
  await click("Order");
  expect(curveNames()).toEqual([]);
  await visit(COARSE);
  await reload();
  await click("Order");
  expect(curveNames()).toEqual([expect.stringMatching(/^MUSCL: order [12]\.\d\d$/)]);
});

test("Forward, straight after Back, is not written over by the scene that it leaves", async () => {
  await visit(COARSE);
  const first = entry();
  await set("Flux", "godunov");
  const second = entry();
  for (const pause of [0, 1, 2, 3, 4, 5]) {
    await goBackTo(first, pause);
    await goBackTo(second);
    expect([entry(), control("Flux").value]).toEqual([second, "godunov"]);
  }
});

test("a refused drawing that comes by a link is in view in Draw", async () => {
  const domain = JSON.stringify({ shape: "rectangle", min: [10, 10], max: [14, 13] });
  await visit(`#scene=square&mode=null&mesh.h=1e-5&domain=${domain}`);
  await click("Draw");
  const corners = one("polygon.figure").getAttribute("points").split(" ");
  for (const [x, y] of corners.map((corner) => corner.split(",").map(Number)))
    expect([Math.abs(x - 400) < 400, Math.abs(y - 300) < 300]).toEqual([true, true]);
});

test("JSON with a mistake is still there when its dialog is opened again", async () => {
  await visit(COARSE);
  for (const name of ["Draw", "JSON"]) await click(name);
  await set("JSON", '{"title": "Mine", "domian": {}}');
  for (const name of ["Close", "JSON"]) await click(name);
  expect([control("JSON").value, text("dialog .fault")]).toEqual([
    expect.stringContaining("domian"),
    expect.stringContaining("domain"),
  ]);
});
