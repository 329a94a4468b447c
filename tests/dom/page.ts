/**
 * The whole page in a simulated DOM, on a simulated clock, over the real solver module. It has no
 * layout and no pixels. Each action waits for its control, and then lets the page catch up.
 */

import { readFileSync } from "node:fs";
import { fireEvent, queryAllByLabelText } from "@testing-library/dom";
import { render } from "preact";
import { expect, onTestFinished, vi } from "vitest";
import { held, workers } from "../support/solver";

/** In simulated milliseconds: long enough for the readouts and the address to follow a change. */
const SETTLE = 400;
const POLL = 100;
const TIMEOUT = 60_000;
/** Every element claims this box, so the field's middle is at (400, 300). */
const BOX = new DOMRect(0, 0, 800, 600);

// KaTeX refuses a document that does not say it is in standards mode.
Object.defineProperty(document, "compatMode", { value: "CSS1Compat", configurable: true });

let close: (() => Promise<void>) | undefined;
let engine: typeof import("../../web/run/engine");

export const wait = (milliseconds = SETTLE) => vi.advanceTimersByTimeAsync(milliseconds);

/** Lets simulated time pass until `check` stops throwing, and returns what it then gives. */
export async function until<T>(check: () => T): Promise<T> {
  for (let waited = 0; ; waited += POLL) {
    try {
      return check();
    } catch (error) {
      if (waited >= TIMEOUT) throw error;
    }
    await wait(POLL);
  }
}

function stubBrowser({ still, cores }) {
  vi.useFakeTimers();
  vi.stubGlobal("matchMedia", (query: string) => ({ matches: still && query.includes("motion") }));
  vi.spyOn(navigator, "hardwareConcurrency", "get").mockReturnValue(cores);
  vi.spyOn(Element.prototype, "getBoundingClientRect").mockReturnValue(BOX);
  vi.spyOn(Element.prototype, "setPointerCapture").mockReturnValue();
  const listening = [globalThis, document].map((target) => ({
    target,
    calls: vi.spyOn(target, "addEventListener").mock.calls,
  }));

  return async () => {
    render(null, one("#app"));
    // Preact's queue of effects outlives the page, and would stall if its timer were dropped.
    await wait(POLL);
    for (const worker of workers) worker.terminate();
    for (const { target, calls } of listening)
      for (const call of calls) target.removeEventListener(...call);
    vi.clearAllTimers();
    vi.useRealTimers();
    vi.restoreAllMocks();
    vi.unstubAllGlobals();
  };
}

async function leave() {
  await close?.();
  close = undefined;
}

/** Loads the page. It starts paused, as under reduced motion, unless `still` is false. */
export async function visit(address = "", { still = true, cores = 2, state = null } = {}) {
  await leave();
  onTestFinished(async () => {
    await leave();
    sessionStorage.clear();
    localStorage.clear();
  });
  history.replaceState(state, "", `/${address}`);
  document.body.innerHTML = '<div id="boot"><p></p></div><div id="app"></div>';
  vi.resetModules();
  close = stubBrowser({ still, cores });

  await import("../../web/app/main");
  engine = await import("../../web/run/engine");
  // What the page would fetch later is loaded now, as fetching takes real time.
  await Promise.all([import("../../web/app/later"), import("../../web/ui/typesetter")]);
  await until(() => expect(texts("#boot")).toEqual([]));
  await wait(POLL);
  await vi.dynamicImportSettled();
  await wait();
}

/** The browser's present entry in its history. */
export const entry = () => ({ address: location.search + location.hash, state: history.state });

export const reload = () => visit(entry().address, { state: entry().state });

/** Goes to an entry in the history, as Back does. */
export async function goBackTo({ address, state }: ReturnType<typeof entry>, pause = SETTLE) {
  history.replaceState(state, "", `/${address}`);
  dispatchEvent(new PopStateEvent("popstate", { state }));
  await wait(pause);
}

export const all = (selector: string, within: ParentNode = document) => [
  ...within.querySelectorAll(selector),
];
export const texts = (selector: string) =>
  all(selector).map((element) => element.textContent.trim());
export const text = (selector = "main") => texts(selector).join("\n");
export const alerts = () => texts("[role=alert]");

function only<T>(found: T[], what: string): T {
  if (found.length !== 1) throw new Error(`Expected one ${what}, and found ${found.length}.`);
  return found[0];
}

export const one = (selector: string) => only(all(selector), selector);

export const controls = (label: string) =>
  queryAllByLabelText<HTMLInputElement>(document.body, label, {
    selector: "input, select, textarea",
  });
export const control = (label: string) => only(controls(label), `control "${label}"`);

export function buttons(name: string | RegExp) {
  const matches = (label: string) => (typeof name === "string" ? label === name : name.test(label));
  return all("button, summary, [role=button]").filter((element) =>
    matches(element.getAttribute("aria-label") ?? element.textContent.trim()),
  );
}

export async function click(name: string | RegExp) {
  fireEvent.click(await until(() => only(buttons(name), `button "${name}"`)));
  await wait();
}

/** Types in a field, drags a slider, or chooses from a list by an option's value or its text. */
export async function set(label: string, value: string | number) {
  const input = await until(() => control(label));
  if (input.disabled) throw new Error(`"${label}" is disabled.`);
  const options = all("option", input);
  const option = options.find(
    (element) => element.value === `${value}` || element.textContent === value,
  );
  if (options.length > 0 && !option) throw new Error(`"${label}" does not offer "${value}".`);
  fireEvent.input(input, { target: { value: option?.value ?? `${value}` } });
  fireEvent.change(input);
  await wait();
}

/** Types in a field and presses Enter. */
export async function enter(label: string, value: string | number) {
  await set(label, value);
  fireEvent.keyDown(control(label), { key: "Enter" });
  await wait();
}

/** Moves a slider by so many of its steps. */
export function nudge(label: string, steps: number) {
  const { value, step } = control(label);
  return set(label, Number(value) + steps * Number(step));
}

export async function toggle(label: string) {
  fireEvent.click(await until(() => control(label)));
  await wait();
}

export async function press(key: string, modifiers = {}) {
  fireEvent.keyDown(document.body, { key, ...modifiers });
  await wait();
}

export async function clickField(clientX = 410, clientY = 280) {
  fireEvent.pointerDown(one(".surface"), { clientX, clientY, button: 0 });
  fireEvent.pointerUp(one(".surface"), { clientX, clientY });
  await wait();
}

export const fixture = (name: string) => readFileSync(`tests/fixtures/${name}`);

/** Opens several files together, each by its name. */
export async function openFiles(contents: Record<string, string | Buffer>) {
  const page = await import("../../web/app/files");
  let isOpen = false;
  const opened = page
    .openFiles(Object.entries(contents).map(([name, bytes]) => new File([bytes], name)))
    .finally(() => {
      isOpen = true;
    });
  await wait();
  await until(() => expect(isOpen).toBe(true));
  await opened;
  await wait();
}

export const openFile = (name: string, contents: string | Buffer) =>
  openFiles({ [name]: contents });

/** Leaves requests of one kind unanswered until the test ends, or the function that is returned is called. */
export function holdRequests(kind: string) {
  const waiting = [];
  held.set(kind, waiting);
  onTestFinished(() => void held.delete(kind));
  return async () => {
    held.delete(kind);
    for (const answer of waiting) answer();
    await wait();
  };
}

/** Makes every request of one kind fail, until the function that is returned is called. */
export async function failRequests(kind: string, message = "It went wrong.") {
  const { LabClient } = await import("../../web/lab/client");
  const { ask } = LabClient.prototype;
  const spy = vi.spyOn(LabClient.prototype, "ask").mockImplementation(function (request, options) {
    return request.ask === kind
      ? Promise.reject(new Error(message))
      : ask.call(this, request, options);
  });
  return () => spy.mockRestore();
}

/** The text of the file that a button saves. */
export async function saved(name: string) {
  const made = vi.spyOn(URL, "createObjectURL").mockReturnValue("#");
  vi.spyOn(HTMLAnchorElement.prototype, "click").mockReturnValue();
  fireEvent.click(buttons(name)[0]);
  await wait();
  return made.mock.lastCall[0].text();
}

export const number = (selector: string) =>
  Number(all(`${selector} data`)[0].getAttribute("value"));
export const time = () => number(".clock");

export function readout(name: string) {
  const term = only(
    all(".readouts dt").filter((element) => element.textContent === name),
    `readout "${name}"`,
  );
  return Number(term.parentElement.querySelector("data").getAttribute("value"));
}

/** The scene that is running, as the lab resolved it. */
export const runningScene = () => JSON.parse(JSON.stringify(engine.loaded.value.scene));

export async function expectRunning() {
  const before = time();
  await wait();
  expect(time()).toBeGreaterThan(before);
}

export async function takeSteps(count: number) {
  for (let k = 0; k < count; k++) await click("Step");
}

/** Runs a convergence study to its end. */
export async function study() {
  await click("Convergence study");
  await until(() => only(buttons("Convergence study"), "finished study"));
}

/** A link's parameter for further panes. */
export const compare = (...panes: object[]) =>
  `compare=${encodeURIComponent(JSON.stringify(panes))}`;
