/** The frame loop on a simulated clock, with a solver whose speed and failures the test chooses. */

import { signal } from "@preact/signals";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Cancelled, Crashed, Refusal } from "../lab/client";
import { pageError } from "../lab/trouble";
import { FrameLoop } from "./frameLoop";

const DT = 0.01;
const FRAME = 16;

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const wait = (milliseconds: number) => vi.advanceTimersByTimeAsync(milliseconds);

/** A draft that is to play at one unit of time a second. The other keys steer `FakeSolver`. */
const draftOf = (keys = {}) => ({
  scene: { method: { name: "fvtd" }, compare: [], view: { speed: 1 }, ...keys },
});

class FakeSolver {
  /** The simulated time that it can cover in a frame. */
  reach = Number.POSITIVE_INFINITY;
  frames = 0;
  scene = undefined;
  private time = 0;
  private cancel = undefined;

  async load(scene, restart: boolean) {
    await new Promise((resolve, reject) => {
      this.cancel = reject;
      setTimeout(resolve, scene.loadTime ?? 1);
    });
    if (scene.isBad) throw new Refusal({ key: "mesh.h", message: "too fine", fixes: [] });
    this.scene = scene;
    if (restart) this.time = 0;
    return { scene, panes: [{ dt: DT }], restarted: restart };
  }

  async frame({ until }) {
    if (!this.scene) throw new Crashed();
    this.frames++;
    const { blowsUpAt = Number.POSITIVE_INFINITY } = this.scene;
    this.time = Math.max(this.time, Math.min(until, this.time + this.reach, blowsUpAt));
    return { clock: this.time, panes: [{ time: this.time, blow_up: this.time === blowsUpAt }] };
  }

  stop() {
    this.scene = undefined;
    this.cancel?.(new Cancelled());
  }
}

async function start({ plays = true, first = draftOf(), frame = FRAME } = {}) {
  const [solver, draft] = [new FakeSolver(), signal(first)];
  const loop = new FrameLoop(solver, draft, plays);
  loop.start();
  setInterval(() => loop.tick(performance.now()), frame);
  await wait(200);
  return { solver, draft, loop, time: () => loop.frame.value.clock };
}

test.each([8, 16, 50])("time runs at the scene's speed, with frames of %i ms", async (frame) => {
  const { loop, time } = await start({ frame });
  const before = time();
  await wait(4000);
  expect(time() - before).toBeCloseTo(4, 9);
  expect(loop.pace.value).toBeCloseTo(1, 9);
});

test("a machine that cannot keep up slows down, says by how much, and owes nothing", async () => {
  const { solver, loop, time } = await start();
  solver.reach = FRAME / 1000 / 4;
  await wait(4000);
  expect(loop.pace.value).toBeCloseTo(0.25, 2);
  solver.reach = Number.POSITIVE_INFINITY;
  const before = time();
  await wait(1600);
  expect(time() - before).toBeCloseTo(1.6, 9);
});

test("while paused it asks for no frame, except for a step or for what the view needs", async () => {
  const { solver, loop, time } = await start({ plays: false });
  const before = solver.frames;
  await wait(1000);
  expect([solver.frames, time()]).toEqual([before, 0]);

  loop.extras.value = { ...loop.extras.value, div_b: true };
  await wait(1000);
  expect([solver.frames, time()]).toEqual([before + 1, 0]);

  for (let k = 0; k < 3; k++) loop.step();
  await wait(1000);
  expect(time()).toBeCloseTo(3 * DT, 12);
});

test("the pointer's reading is pending until a frame answers its latest place", async () => {
  const { solver, loop } = await start({ plays: false });
  const answer = solver.frame.bind(solver);
  solver.frame = (request) =>
    new Promise((resolve) => setTimeout(() => resolve(answer(request)), 500));
  const pendingAfter = async (milliseconds: number) => {
    await wait(milliseconds);
    return loop.isPointerPending.value;
  };
  const pointAt = (x: number) => {
    const pointer = { pane: 0, origin: [x, 0, 1], direction: [0, 0, -1] };
    loop.extras.value = { ...loop.extras.value, pointer };
  };

  pointAt(0.1);
  expect(await pendingAfter(100)).toBe(true);
  pointAt(0.2);
  expect(await pendingAfter(600)).toBe(true);
  expect(await pendingAfter(600)).toBe(false);
});

test("running ahead takes a second and a half, and pauses at its goal", async () => {
  const { loop, time } = await start({ plays: false });
  loop.runAhead(100);
  await wait(750);
  expect(time() / 100).toBeCloseTo(0.5, 1);
  await wait(1000);
  expect([time(), loop.isPlaying.value]).toEqual([100, false]);
});

test("a blow-up pauses the run, and Play then starts it from zero", async () => {
  const { loop, time } = await start({ first: draftOf({ blowsUpAt: 1 }) });
  await wait(2000);
  expect([time(), loop.isPlaying.value]).toEqual([1, false]);
  loop.togglePlaying();
  await wait(500);
  expect(time()).toBeCloseTo(0.5, 1);
});

test("a refused scene leaves the last good one running", async () => {
  const { draft, loop, time } = await start();
  const [good, before] = [draft.value, time()];
  draft.value = draftOf({ isBad: true });
  const isRunning = loop.untilRunning();
  await wait(1000);
  expect([await isRunning, loop.refusal.value.message]).toEqual([false, "too fine"]);
  expect(loop.accepted.value).toBe(good);
  expect(time()).toBeGreaterThan(before + 0.9);

  draft.value = good;
  await wait(100);
  expect(loop.refusal.value).toBeUndefined();
});

test("a slow load keeps the old picture, and is abandoned for a newer scene", async () => {
  const { draft, loop } = await start();
  const old = draft.value;
  draft.value = draftOf({ loadTime: 60_000 });
  await wait(300);
  expect(loop.isLoading.value).toBe(true);
  expect(loop.loaded.value.scene).toBe(old.scene);

  draft.value = draftOf();
  await wait(300);
  expect(loop.isLoading.value).toBe(false);
  expect(loop.accepted.value).toBe(draft.value);
});

test("undoing a change that is slow to load brings the old scene back, running", async () => {
  const { solver, draft, time } = await start();
  const old = draft.value;
  draft.value = draftOf({ loadTime: 60_000 });
  await wait(1000);
  draft.value = old;
  await wait(1000);
  expect(solver.scene).toBe(old.scene);
  expect(time()).toBeCloseTo(1, 1);
});

test("a crashed worker is given the scene again, and two crashes in a row pause it and say why", async () => {
  const { solver, draft, loop } = await start();
  for (const [pause, playsOn] of [
    [0, true],
    [4000, true],
    [1000, false],
  ]) {
    await wait(pause);
    solver.scene = undefined;
    loop.recoverFromCrash(new Crashed("bug", "It stopped."));
    await wait(100);
    expect([solver.scene, loop.isPlaying.value]).toEqual([draft.value.scene, playsOn]);
    expect(pageError.value?.message).toBe(playsOn ? undefined : "It stopped.");
  }
  loop.togglePlaying();
  await wait(100);
  expect(pageError.value).toBeUndefined();
});
