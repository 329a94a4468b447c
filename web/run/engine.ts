/** Keeps the solver's workers on the wanted scene, and asks them for one frame at a time. */

import { batch, computed, effect, signal, untracked } from "@preact/signals";
import type { Description, Frame, FrameRequest, Loaded, Pointed, Ray } from "../generated/types";
import { Cancelled, Crashed } from "../lab/client";
import { PaneWorkers, UNHURRIED } from "../lab/panes";
import { report, type Trouble, troubleOf } from "../lab/trouble";
import { hasWaves } from "../scene/methods";
import { activePane, type Draft, draft, openings, scene } from "../scene/store";
import { prefersStillness } from "../ui/appearance";

/** A load that is out of date is abandoned after this many milliseconds. */
const PATIENCE = 400;
/** The seconds that running ahead takes, if the machine keeps up. */
const HURRY = 1.5;
/** It takes at least so many frames, as each is a point on the plots. */
const LEAST_FRAMES = 40;

export const loaded = signal<Loaded | undefined>(undefined);
export const frame = signal<Frame | undefined>(undefined);
/** The draft that is running. */
export const accepted = signal<Draft | undefined>(undefined);
/** Why the wanted draft is not. */
export const refusal = signal<Trouble | undefined>(undefined);
export const isLoading = signal(false);
export const isPlaying = signal(!prefersStillness);
/** The share of the wanted speed that the machine keeps up. */
export const pace = signal(1);

export const description = computed<Description | undefined>(
  () => loaded.value?.panes[activePane.value] ?? loaded.value?.panes[0],
);
export const hasTime = computed(() =>
  [scene.value, ...scene.value.compare].some(({ method }) => method && hasWaves(method)),
);

export const isAdapting = computed(() => !!loaded.value?.panes.some((pane) => pane.adapting));
export const hasRoundsLeft = computed(
  () => !!loaded.value?.panes.some(({ adapting }) => adapting && !adapting.stop),
);
/** From when the next round is asked for until it is on show. */
export const isRefining = signal(false);
/** Whether playing would change anything. */
const canMove = computed(() => hasTime.value || hasRoundsLeft.value);
export const isMoving = computed(() => isPlaying.value && canMove.value);

/** Simulated time per second. */
export const speed = computed(() => {
  const natural = loaded.value?.panes[0]?.wavelength;
  return scene.value.view.speed ?? (natural ? 0.7 * natural : 0.2 * (loaded.value?.scale ?? 1));
});

/** What else a frame should bring. */
export const extras = signal<Pick<FrameRequest, "arrows" | "pointer" | "div_b">>({
  arrows: null,
  pointer: null,
  div_b: false,
});

/** The draft that was last loaded or refused, unless it is to start again. */
const answered = signal<Draft | undefined>(undefined);
let mustRestart = true;
let isStale = true;
let clock = 0;
let requestedSteps = 0;
/** The time to hurry to, and then hold at. */
let goal: number | undefined;
let lastRequest = 0;
let loadStarted = 0;
let lastCrash = Number.NEGATIVE_INFINITY;
let inFlight: Promise<unknown> | undefined;

export const solver: PaneWorkers = new PaneWorkers(() => {
  // The scene is loaded again, unless that is what keeps crashing the worker.
  if (performance.now() - lastCrash < 3000) isPlaying.value = false;
  lastCrash = performance.now();
  restart();
});

export function restart(): void {
  goal = undefined;
  mustRestart = true;
  answered.value = undefined;
}

/** Waits for the present draft. False if it is refused, or gives way to another. */
export function untilRunning(): Promise<boolean> {
  const wanted = draft.value;
  return new Promise((resolve) => {
    const stop = effect(() => {
      if (draft.value === wanted && answered.value !== wanted) return;
      resolve(draft.value === wanted && accepted.peek() === wanted);
      queueMicrotask(() => stop());
    });
  });
}

export function askForRound(): void {
  isRefining.value = hasRoundsLeft.value;
}

export function step(): void {
  isPlaying.value = false;
  askForRound();
  requestedSteps++;
}

/** With no time, it only gives up the last. */
export function runAhead(to: number | undefined): void {
  goal = to;
  if (to !== undefined) isPlaying.value = true;
}

export function togglePlaying(): void {
  if (frame.value?.panes.some((pane) => pane.blow_up)) restart();
  const isFinished = isAdapting.value && !canMove.value;
  if (isFinished) restart();
  isPlaying.value = isFinished || !isPlaying.value;
}

export function dropPulse(at: [number, number, number], height: number): void {
  isStale = true;
  solver.pulse(at, height).catch(report);
}

/** What a ray meets. No time passes. */
export async function pointAt(ray: Ray): Promise<Pointed | null> {
  const of = { until: 0, budget: 0, arrows: null, pointer: ray, div_b: false };
  return (await solver.frame(of)).pointer;
}

function askFrame(until: number, budget: number): Promise<Frame> {
  isStale = false;
  return solver.frame({ until, budget, ...extras.peek() });
}

/** With `isRound`, the draft is already running, and only its mesh moves on. */
async function load(wanted: Draft, isRound = false): Promise<void> {
  const restarts = mustRestart;
  mustRestart = false;
  loadStarted = performance.now();
  const slow = setTimeout(() => {
    isLoading.value = !isRound;
  }, 150);

  try {
    const next = await (isRound ? solver.refine() : solver.load(wanted.scene, restarts));
    // The old picture stays until the new one is complete.
    const first = await askFrame(next.restarted ? 0 : clock, 0);

    const wasBlown = frame.value?.panes.some((pane) => pane.blow_up);
    clock = first.clock;
    batch(() => {
      loaded.value = next;
      frame.value = first;
      accepted.value = wanted;
      if (isRound || next.restarted) isRefining.value = false;
      if (wanted === draft.value) refusal.value = undefined;
      if (wasBlown && next.restarted && !prefersStillness) isPlaying.value = true;
    });
    answered.value = mustRestart ? undefined : wanted;
  } catch (error) {
    isRefining.value = false;
    if (isRound && !(error instanceof Cancelled)) isPlaying.value = false;
    mustRestart ||= restarts || error instanceof Cancelled;
    if (error instanceof Cancelled) {
      // The workers hold nothing now, so even an undo to the draft that was running must load it.
      answered.value = undefined;
      return;
    }
    if (wanted === draft.value) refusal.value = troubleOf(error);
    answered.value = wanted;

    // A fresh worker has nothing to show, so it goes back to the last scene that ran.
    const fallback = accepted.value;
    if (mustRestart && fallback && fallback !== wanted) {
      await load(fallback);
      if (answered.value === fallback) answered.value = wanted;
    }
    isStale &&= !(error instanceof Crashed);
  } finally {
    clearTimeout(slow);
    loadStarted = 0;
    isLoading.value = false;
  }
}

async function advance(elapsed: number): Promise<void> {
  const panes = loaded.value?.panes ?? [];
  const isRunning = isPlaying.value && hasTime.value;
  const now = frame.value?.panes[0]?.time ?? 0;
  const stepped = requestedSteps ? now + requestedSteps * (panes[0]?.dt ?? 0) : clock;
  const aim = isRunning && goal !== undefined && goal > clock ? goal : undefined;
  const onward = aim
    ? Math.min(clock + aim * Math.min(elapsed / HURRY, 1 / LEAST_FRAMES), aim)
    : clock + speed.value * elapsed;
  const until = isRunning ? onward : stepped;
  const budget = requestedSteps ? UNHURRIED : Math.min(Math.max(700 * elapsed, 11), aim ? 200 : 40);
  requestedSteps = 0;

  const next = await askFrame(until, budget);
  const isBlown = next.panes.some((pane) => pane.blow_up);
  batch(() => {
    if (until > clock && isRunning && !isBlown && !aim)
      pace.value +=
        Math.min(2 * elapsed, 1) * ((next.clock - clock) / (until - clock) - pace.value);
    if (isBlown || next.clock === aim) isPlaying.value = false;
    frame.value = next;
  });
  clock = next.clock;
}

/** Starts the next piece of work, if the last is done. Called for each animation frame. */
export function tick(now: number): void {
  if (inFlight) return;
  const elapsed = Math.min(now - lastRequest, 1000) / 1000;
  lastRequest = now;

  if (answered.value !== draft.value) inFlight = load(draft.value);
  else if (isRefining.value && accepted.value === draft.value) inFlight = load(draft.value, true);
  else if (loaded.value && (isStale || requestedSteps || (isPlaying.value && hasTime.value)))
    inFlight = advance(elapsed);
  inFlight = inFlight
    ?.catch((error) => error instanceof Crashed || report(error))
    .finally(() => {
      inFlight = undefined;
    });
}

export function startEngine(): void {
  let impatience: ReturnType<typeof setTimeout> | undefined;
  effect(() => {
    draft.value;
    clearTimeout(impatience);
    const superseded = loadStarted;
    if (superseded)
      impatience = setTimeout(
        () => loadStarted === superseded && solver.stop(),
        superseded + PATIENCE - performance.now(),
      );
  });
  effect(() => {
    openings.value;
    untracked(restart);
  });
  effect(() => {
    extras.value;
    isStale = true;
  });
  // Animation frames stop in a hidden tab. The time spent there is not made up.
  document.addEventListener("visibilitychange", () => {
    lastRequest = performance.now();
  });
}
