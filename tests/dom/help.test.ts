/** Every control and readout has help, which the pointer, a finger and the keyboard can reach. */

import { fireEvent } from "@testing-library/dom";
import { expect, test } from "vitest";
import { METHODS } from "../../web/generated/methods";
import { expectHelp } from "./helpCoverage";
import {
  all,
  buttons,
  click,
  control,
  fixture,
  one,
  openFile,
  press,
  set,
  study,
  text,
  texts,
  toggle,
  until,
  visit,
  wait,
} from "./page";

const COARSE = "#scene=square&mesh.h=0.3";
const title = () => text(".help-card h2");

async function unfoldAll() {
  for (const fold of all("details")) {
    fold.open = true;
    fireEvent(fold, new Event("toggle"));
  }
  await wait();
}

async function expectHelpInEveryTab() {
  await unfoldAll();
  for (const name of texts(".tabs button")) {
    fireEvent.click(all(".tabs button").find((tab) => tab.textContent === name));
    await wait();
    await expectHelp();
    for (const figure of name === "Working" ? all(".choices.figures button") : []) {
      fireEvent.click(figure);
      await wait();
      await expectHelp();
    }
  }
}

test.each(METHODS.map(({ name }) => name))("under %s, everything has help", async (name) => {
  await visit(COARSE);
  await set("Method", name);
  await expectHelpInEveryTab();
});

test.each([
  "microstrip&mesh.adapt.unknowns=200",
  "coupled-strips&mesh.adapt=null",
  "l-corner&mesh.kind=jittered",
  "skewed&mesh.h=0.3&mesh.distortion=random",
  "cube&mesh.h=0.5",
  "wr90-cavity&mesh.h=8",
  "metal-cylinder&mesh.h=0.5&method.name=helmholtz&method.degree=2",
  "cavity-spectrum&mesh.h=0.3&method.courant=3",
])("in %s, everything has help", async (scene) => {
  await visit(`#scene=${scene}`);
  await expectHelpInEveryTab();
});

test("studies, panes, the mesher and a scheme of one's own have help", async () => {
  await visit(COARSE);
  await click("Compare");
  await study();
  await expectHelp();
  await set("Study of", "energy");
  await expectHelp();
  await unfoldAll();
  await click("Watch the mesher");
  await expectHelp();
  await set("Flux", "write");
  await set("Time stepper", "write");
  await expectHelp();
  await press("p");
  await expectHelp();
});

test("parameters and their sweep have help", async () => {
  await visit(`#scene=coupled-pair&method.degree=1&sweep={"points":2,"target":100}`);
  await until(() => one("[data-solution]"));
  await expectHelp();
  await click("Draw");
  await set("Selected", "domain");
  await click("+ Parameter");
  await expectHelp();
});

test("a sweep has help", async () => {
  await visit("#scene=iris&method.degree=1");
  await set("Points", 3);
  await click("Sweep");
  await until(() => expect(buttons("Matrix as CSV")).toHaveLength(1));
  await expectHelp();
});

test("everything that can be drawn has help", async () => {
  await visit(`${COARSE}&unit=cm`);
  await click("Draw");
  await set("Add a shape as", "material");
  for (const label of texts(".savers button").concat(
    buttons(/^Add an? /).map((button) => button.getAttribute("aria-label")),
  )) {
    await click(label);
    if (label === "+ Port") await toggle("A single pulse");
    await expectHelp();
    await click("Undo");
  }
  await set("Kind of problem", "potential");
  await click("+ Sheet");
  await expectHelp();
  await openFile("slab.msh", fixture("meshes/coax-4.1.msh"));
  await click("Draw");
  await expectHelp();
});

test("the dialogs and a lesson have help", async () => {
  await visit("#lesson=refine");
  await expectHelp();
  for (const name of ["Gallery", "Lessons", "Share and save", "Help"]) {
    await click(name);
    await expectHelp();
    await click("Close");
  }
});

test("a click on a name explains it, with a typeset formula and a link into the handbook", async () => {
  await visit(COARSE);
  fireEvent.click(control("Courant number").labels[0]);
  await wait();
  expect(title()).toBe("Courant number");
  expect(all(".help-card .equation .katex")).toHaveLength(1);
  expect(one(".help-card a").getAttribute("href")).toBe(
    "handbook/methods/time-stepping.html#the-courant-number",
  );
  fireEvent.pointerDown(one(".caption"));
  await wait();
  expect(title()).toBe("");
});

test("a resting pointer gets help, unless it has just pressed the control", async () => {
  await visit(COARSE);
  const moveTo = async (element) => {
    fireEvent.pointerMove(element, { pointerType: "mouse" });
    await wait(1000);
  };
  await moveTo(one(".readouts > :first-child dd"));
  expect(title()).toBe("Error");
  await moveTo(one(".help-card"));
  expect(title()).toBe("Error");
  await moveTo(one(".caption"));
  expect(title()).toBe("");

  const [step] = buttons("Step");
  fireEvent.pointerMove(step, { pointerType: "mouse" });
  fireEvent.pointerDown(step, { pointerType: "mouse" });
  await moveTo(step);
  expect(title()).toBe("");
});

test("a long press explains a button without working it, and a swipe does not", async () => {
  await visit(COARSE);
  const [step] = buttons("Step");
  const finger = { pointerType: "touch", clientX: 50, clientY: 50 };
  fireEvent.pointerDown(step, finger);
  fireEvent.pointerMove(step, { ...finger, clientY: 80 });
  await wait(1000);
  expect(title()).toBe("");

  fireEvent.pointerDown(step, finger);
  await wait(1000);
  expect(title()).toBe("Step");
  const leadsToClick = fireEvent.touchEnd(step);
  expect(leadsToClick).toBe(false);
});

test("H explains the focused control, the arrows reach the readouts, and Esc gives the focus back", async () => {
  await visit(COARSE);
  const pressOnFocus = async (key) => {
    fireEvent.keyDown(document.activeElement, { key });
    await wait(50);
  };
  buttons("Convergence study")[0].focus();
  await pressOnFocus("h");
  const titles = [title()];
  for (const key of ["ArrowLeft", "ArrowLeft", "ArrowRight", "ArrowRight"]) {
    await pressOnFocus(key);
    titles.push(title());
  }
  expect(titles).toContain("Cells");
  expect([titles[0], titles.at(-1)]).toEqual(["Convergence study", "Convergence study"]);
  await pressOnFocus("Escape");
  expect(title()).toBe("");
  expect(document.activeElement).toBe(buttons("Convergence study")[0]);

  control("Mode m").focus();
  await pressOnFocus("h");
  expect(title()).toBe("");
  await pressOnFocus("F1");
  expect(title()).toBe("Mode numbers");
});
