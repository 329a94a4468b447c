/** Working the page by keys, fingers and the wheel. */

import { fireEvent } from "@testing-library/dom";
import { expect, test } from "vitest";
import {
  all,
  buttons,
  click,
  control,
  one,
  runningScene,
  set,
  study,
  texts,
  until,
  visit,
  wait,
} from "./page";

const SMALL = "#scene=square&mesh.h=0.25";

/** Presses Enter on a button, as a browser does. */
async function enterOn(button: HTMLElement) {
  button.focus();
  fireEvent.keyDown(button, { key: "Enter" });
  fireEvent.click(button);
  await wait();
}

test("a letter is the page's while a list has the focus", async () => {
  await visit(SMALL);
  const isLeftToList = fireEvent.keyDown(control("Flux"), { key: "c" });
  expect(isLeftToList).toBe(false);
  await until(() => one(".finding"));
  expect(fireEvent.keyDown(control("Flux"), { key: " " })).toBe(true);
});

test("keys look through the scenes, and only Enter opens one", async () => {
  await visit(`${SMALL}&method.flux=godunov`);
  const before = runningScene();
  const arrowTo = (name: string) => {
    fireEvent.keyDown(control("Scene"), { key: "ArrowUp" });
    return set("Scene", name);
  };
  for (const name of ["New problem", "square", "disc"]) await arrowTo(name);
  expect(control("Scene").value).toBe("disc");
  fireEvent.keyDown(control("Scene"), { key: "Escape" });
  await wait();
  expect(control("Scene").value).toBe("square");
  expect(runningScene()).toEqual(before);

  await arrowTo("disc");
  fireEvent.keyDown(control("Scene"), { key: "Enter" });
  await until(() => expect(runningScene().title).toBe("Disc cavity"));
});

test("the focus stays near a button that goes away", async () => {
  await visit(SMALL);
  const energy = () => buttons("Enlarge")[1];
  await enterOn(energy());
  expect(document.activeElement).toBe(buttons("Shrink")[0]);
  await enterOn(buttons("Shrink")[0]);
  expect(document.activeElement).toBe(energy());

  await study();
  await enterOn(buttons("Clear")[0]);
  expect(buttons("Clear")).toEqual([]);
  expect(document.activeElement).toBe(control("Plot against"));
});

test("a finger moves a slider by a tap or along its track, and not by scrolling", async () => {
  await visit(SMALL);
  const touch = async (value: number, dx: number, dy: number) => {
    const slider = control("Courant number");
    const at = (clientX: number, clientY: number) => ({ changedTouches: [{ clientX, clientY }] });
    fireEvent.touchStart(slider, at(0, 0));
    fireEvent.input(slider, { target: { value } });
    fireEvent.touchMove(slider, at(dx, dy));
    fireEvent.touchEnd(slider, at(dx, dy));
    await wait();
    return [runningScene().method.courant, Number(slider.value)];
  };
  expect(await touch(0.9, 10, -60)).toEqual([0.5, 0.5]);
  expect(await touch(0.8, 60, 10)).toEqual([0.8, 0.8]);
  expect(await touch(0.7, 1, 2)).toEqual([0.7, 0.7]);
});

async function swipe(dx: number, dy: number) {
  const at = (share: number) => ({
    pointerType: "touch",
    button: 0,
    buttons: 1,
    clientX: 410 + share * dx,
    clientY: 280 + share * dy,
  });
  fireEvent.pointerDown(one(".surface"), at(0));
  fireEvent.pointerMove(one(".surface"), at(1));
  fireEvent.pointerUp(one(".surface"), at(1));
  await wait();
}

const hasMoved = () => buttons("Fit the view").length > 0;

test("a swipe pans the field only once it is zoomed in, and a tap's reading goes away", async () => {
  await visit(SMALL);
  await swipe(30, -90);
  expect([hasMoved(), all(".reading")]).toEqual([false, []]);

  const readAtTap = async () => {
    await swipe(0, 0);
    return one(".reading").getAttribute("data-at");
  };
  fireEvent.keyDown(one(".surface"), { key: "+" });
  const before = await readAtTap();
  await swipe(30, -90);
  expect(await readAtTap()).not.toBe(before);
  await wait(5000);
  expect(all(".reading")).toEqual([]);

  await visit("#scene=cube&mesh.h=0.5");
  await swipe(10, -90);
  expect(hasMoved()).toBe(false);
  await swipe(90, -10);
  expect(hasMoved()).toBe(true);
});

test("an embedded view leaves the plain wheel to its host, and has a button for a study", async () => {
  await visit(`?embed${SMALL}`);
  const isLeftToHost = (ctrlKey: boolean) => {
    const wheel = new WheelEvent("wheel", { deltaY: -100, cancelable: true });
    return fireEvent(
      one(".surface"),
      Object.assign(wheel, { ctrlKey, clientX: 400, clientY: 300 }),
    );
  };
  expect(isLeftToHost(false)).toBe(true);
  expect(isLeftToHost(true)).toBe(false);
  await click("Fit the view");

  await study();
  expect(texts(".finding")[0]).toMatch(/^Order/);
});
