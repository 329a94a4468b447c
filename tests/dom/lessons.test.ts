/** Moving through a lesson: its card, its scene and its plot agree however a step is reached. */

import { expect, test } from "vitest";
import {
  alerts,
  all,
  buttons,
  click,
  control,
  holdRequests,
  openFile,
  press,
  reload,
  runningScene,
  set,
  text,
  texts,
  until,
  visit,
} from "./page";

const VALUE = "What a cell gives an edge";
const COARSE = { "mesh.h": 0.25, mode: [1, 1] };

const curveNames = () => texts(".legend li");
const openLesson = (...steps: object[]) =>
  openFile(
    "mine.json",
    JSON.stringify({
      title: "Mine",
      steps: steps.map((step) => ({ scene: "square", text: "Text.", set: COARSE, ...step })),
    }),
  );
const untilStudied = () => until(() => expect(buttons("Convergence study")).toHaveLength(1));

test("the card and the scene agree after a reveal, through a link and through undo", async () => {
  const shown = () => [text(".lesson").includes("It blows up"), runningScene().method.courant];
  await visit("#lesson=courant&step=2");
  await click("Reveal");
  expect(location.hash).toContain("step=2&reveal=true");
  await press("z", { ctrlKey: true });
  expect(shown()).toEqual([false, 0.9]);
  await press("y", { ctrlKey: true });
  expect(shown()).toEqual([true, 1.1]);

  const link = location.hash;
  sessionStorage.clear();
  await visit(link);
  expect(shown()).toEqual([true, 1.1]);
});

test("a step has the curves of the steps before it, even by a link, and none of another lesson's", async () => {
  const godunov = { set: { ...COARSE, "method.flux": "godunov" }, study: true };
  const both = [expect.stringMatching(/^Godunov/), expect.stringMatching(/^MUSCL/)];
  await visit();
  await openLesson(godunov, { study: true });
  await untilStudied();
  await click("Next");
  await untilStudied();
  expect(curveNames()).toEqual(both);
  const link = location.hash;

  await openLesson({ study: true });
  await untilStudied();
  expect(curveNames()).toEqual(both.slice(1));

  sessionStorage.clear();
  await visit(link);
  await untilStudied();
  expect(curveNames()).toEqual(both);
});

test("a step is found as it was left, until it is restored", async () => {
  holdRequests("grades");
  await visit();
  await openLesson(
    { set: { ...COARSE, "method.flux": "custom", "method.custom.value": "q" }, figure: "editor" },
    {},
  );
  expect(buttons("Restore this step")).toEqual([]);
  await set(VALUE, "q + slope/2");
  await click("Next");
  await reload();
  await click("Back");
  expect(control(VALUE).value).toBe("q + slope/2");
  await click("Restore this step");
  expect(control(VALUE).value).toBe("q");
});

test("a link to a step has none of the edits of an earlier visit", async () => {
  await visit("#lesson=courant&step=2");
  await set("Flux", "godunov");
  await visit("#lesson=courant&step=2");
  expect(control("Flux").value).toBe("muscl");
});

test("a step whose scene cannot be read says so, and can be passed", async () => {
  await visit();
  await openLesson({}, { scene: "nowhere" }, { text: "The end." });
  await click("Next");
  expect([alerts()[0], text(".lesson small")]).toEqual([
    expect.stringContaining("nowhere"),
    "2 of 3",
  ]);
  await click("Next");
  expect([alerts(), text(".lesson p")]).toEqual([[], "The end."]);
});

test("a lesson's text may have display formulas and lines", async () => {
  await visit();
  await openLesson({ text: "One $a$.\nTwo:\n$$b$$\nThree costs \\$5." });
  expect(all(".lesson .katex")).toHaveLength(2);
  expect(all(".lesson .katex-display")).toHaveLength(1);
  expect(all(".lesson p > br")).toHaveLength(1);
  expect(text(".lesson p").match(/\$.*/g)).toEqual(["$5."]);
});

test("Markdown is shown only where a lesson turns it on, and a step may have no scene", async () => {
  await visit();
  const steps = [{ text: "- **One**\n- $x$" }, { scene: "square", text: "Two." }];
  await openFile("old.json", JSON.stringify({ title: "Old", steps }));
  expect([texts(".lesson li"), text(".lesson")]).toEqual([
    [],
    expect.stringContaining("- **One**"),
  ]);
  await openFile("new.json", JSON.stringify({ title: "New", markdown: true, steps }));
  expect([texts(".lesson li strong"), texts(".readouts")]).toEqual([["One"], []]);
  await press("PageDown");
  await until(() => expect(texts(".readouts dt")).toContain("Error"));
  await press("PageUp");
  await reload();
  expect([texts(".lesson li strong"), texts(".readouts")]).toEqual([["One"], []]);
});

test("a step hides any tab or readout, and the older names only for a question", async () => {
  await visit();
  const hide = ["live", "dispersion-tab", "convergence", "cells", "energy"];
  const steps = [
    { scene: "square", text: "", hide },
    { scene: "square", text: "", hide, question: "?", answer: { text: "So." } },
  ];
  await openFile("mine.json", JSON.stringify({ title: "Mine", steps }));
  const shown = () =>
    ["Live", "Dispersion", "Order", "Stability", "Cells", "Energy"].filter((name) =>
      texts(".tabs button, .readouts dt").includes(name),
    );
  expect(shown()).toEqual(["Stability", "Energy"]);
  await press("PageDown");
  await press("c");
  expect([shown(), buttons(/Convergence study|Cancel/)]).toEqual([["Stability"], []]);
  await press("PageDown");
  expect(shown()).toHaveLength(6);
});
