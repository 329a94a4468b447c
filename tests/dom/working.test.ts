/** The figures of a method's working: their choices, their links, and what lights up with what. */

import { fireEvent } from "@testing-library/dom";
import { expect, test } from "vitest";
import { numbersIn } from "../support/numbers";
import {
  alerts,
  all,
  click,
  compare,
  controls,
  one,
  openFile,
  press,
  reload,
  runningScene,
  saved,
  set,
  text,
  texts,
  time,
  toggle,
  visit,
  wait,
} from "./page";

const REGULAR = "#scene=square&mesh.kind=structured&mesh.h=0.2&inspect=[0.35,0.45]";
const NINE_NODES = `#scene=charge-4&exact=null&charge=1&mesh={"kind":"structured","h":0.5}&domain={"shape":"rectangle","min":[0,0],"max":[1,1]}`;
const TWO_CELLS = `#scene=disc-modes&view=null&polarisation=te&method={"name":"modes","basis":"mimetic","count":1}&mesh={"kind":"grid","h":1}&domain={"shape":"rectangle","min":[0,0],"max":[2,1]}`;

const title = () => text(".showcase h3");
const litParts = (within: string) => [
  ...new Set(all(`${within} [data-lit]`).map((element) => element.getAttribute("data-part"))),
];
const choices = () => JSON.parse(new URLSearchParams(location.hash).get("working"));

async function fire(event: "pointerOver" | "click", selector: string) {
  fireEvent[event](all(selector)[0]);
  await wait();
}

test("a term lights its face, and a face its term", async () => {
  await visit(`${REGULAR}&figure=update`);
  expect(litParts(".showcase")).toEqual([]);
  await fire("pointerOver", '.sums [data-part="side 2"]');
  expect(litParts(".sketch")).toEqual(["side 2"]);
  await fire("pointerOver", '.sketch [data-part="side 3"]');
  expect(litParts(".sums")).toEqual(["side 3"]);
});

test("the stencil follows the flux, and its edge and cell outlast a reload", async () => {
  const weights = () => texts('.sketch text[data-part^="cell"]').flatMap(numbersIn).sort();
  await visit(`${REGULAR}&figure=stencil`);
  expect(weights()).toEqual([-0.17, -0.17, -0.17, -0.17, 0.33, 0.33, 1, 1]);
  await set("Flux", "godunov");
  expect(weights()).toEqual([1, 1]);

  await fire("click", '.sketch [data-pick="2"]');
  const chosen = title();
  expect([chosen, choices()]).toEqual([expect.stringContaining("Edge 3"), { side: 3 }]);
  await reload();
  expect(title()).toBe(chosen);
  expect(await saved("SVG")).toMatch(/^<svg[\s\S]*from inside the cell/);
});

test("Step takes the time line's stages, and the solver steps after the last", async () => {
  const stages = () => all(".time-line").map((line) => line.getAttribute("data-stage"));
  const leapfrog = compare({ method: { flux: "centred", stepper: "leapfrog" } });
  await visit(`${REGULAR}&figure=time-line&${leapfrog}`);
  expect(stages()).toEqual(["Predictor", "Update H"]);
  await press("s");
  expect([stages(), time()]).toEqual([["Corrector", "Update E"], 0]);
  await press("s");
  expect(stages()[0]).toBe("Predictor");
  expect(time()).toBeGreaterThan(0);
});

test("Step assembles each element, then fixes the walls, and then solves", async () => {
  const ringed = () => all('[data-lit="entries"]').at(-1).getAttribute("d").split("M").length - 1;
  await visit(`${NINE_NODES}&figure=assembly`);
  await press("s");
  expect([title(), ringed()]).toEqual(["Element 1 of 8", 3 * 3 + 3]);
  await click("Add all the elements");
  await press("s");
  expect([title(), ringed()]).toEqual(["Dirichlet conditions", 0]);
  await press("s");
  await press("s");
  expect([title(), choices()]).toEqual(["K U = F, solved", { assembled: 10 }]);

  await fire("click", '.sketch [data-pick="1"]');
  expect(texts(".sketch text")).toContain("w2 = 1");
});

test("a row of CURL GRAD is multiplied out to zero", async () => {
  await visit(`${TWO_CELLS}&figure=operators`);
  await set("Matrix", "CURL GRAD");
  await fire("click", '.sketch [data-pick="7"]');
  expect(texts(".products text")).toEqual(Array(4).fill(expect.stringMatching(/−1.* = 0$/)));
  expect(choices()).toEqual({ matrix: "CURL-GRAD", row: 8 });
});

test("choices that a new scene or method lacks give way to ones that it has", async () => {
  const choices = { stage: 99, view: 99, side: 99, row: 9999, node: 9999, matrix: "none" };
  for (const figure of ["update", "stencil", "time-line", "matrix"]) {
    await visit(`${REGULAR}&figure=${figure}&working=${JSON.stringify(choices)}`);
    expect([alerts(), all(".showcase .chart").length]).toEqual([[], 1]);
  }
  await set("Method", "mimetic");
  expect([alerts(), all(".showcase .chart").length]).toEqual([[], 1]);
});

test.each([
  ["figure=stensil", "figure should be one of"],
  ["figure=update&inspect=middle", "inspect should be a point"],
  ['figure=update&working={"stage":0}', '"stage" is not right'],
])("a link with %s says what is wrong", async (parameters, words) => {
  await visit(`#scene=square&mesh.h=0.2&${parameters}`);
  expect(alerts().join()).toContain(words);
});

test("on a projector M shows the formula card, with the controls that the bar lacks", async () => {
  await visit("#scene=square&mesh.h=0.2");
  await press("p");
  expect(controls("Barth-Jespersen limiter")).toEqual([]);
  await press("m");
  expect([all(".showcase .scheme").length, controls("Barth-Jespersen limiter").length]).toEqual([
    1, 1,
  ]);
  await press("m");
  expect(all(".showcase")).toEqual([]);
});

test("diagonal inner products that cannot work are refused, and Whitney's offered", async () => {
  await visit("#scene=square&mesh.h=0.2&method.name=mimetic&mesh.kind=structured&polarisation=te");
  await toggle("Diagonal inner products");
  expect(one("[role=alert]").textContent).toContain("dual edge of no length");
  await click("Use Whitney's inner products");
  expect([alerts(), runningScene().method.diagonal]).toEqual([[], false]);
});

test("the basis functions have their nodes' numbers, and a cell opens on the component on show", async () => {
  await visit(`${NINE_NODES}&method.degree=2&figure=update`);
  const nodes = texts('.choices[aria-label="Place in the cell"] button').flatMap(numbersIn);
  expect(texts(".basis li").flatMap(numbersIn)).toEqual(nodes);
  expect(nodes).toHaveLength(6);

  await visit("#scene=cube&mesh.h=0.5&view.show=ey&figure=update");
  expect(texts('.choices[aria-label="Equation"] [aria-pressed=true]')).toEqual(["Ey"]);
});

test("a mesh too large to number whole is numbered in part", async () => {
  await visit("#scene=square&mesh.h=0.2&method.name=mimetic&mesh.kind=distmesh&figure=operators");
  expect(texts(".sketch text").length).toBeGreaterThan(24);
});

test("a link holds a matrix's zoom", async () => {
  const rows = () => one(".showcase .matrix").getAttribute("data-rows");
  await visit("#scene=charge-4&figure=matrix");
  await click("Zoom in on the matrix");
  expect([rows(), choices().span]).toEqual(["35", 35]);
  await visit(location.hash);
  expect(rows()).toBe("35");
});

test("a lesson's step that opens the tab, and names no figure, shows the cell's tables", async () => {
  const step = { scene: "square", set: { "mesh.h": 0.2 }, text: "A cell.", panel: "cell" };
  await visit();
  await openFile("lesson.json", JSON.stringify({ version: 1, title: "Cells", steps: [step] }));
  expect(texts(".choices.figures [aria-pressed=true]")).toEqual(["Cell's tables"]);
});
