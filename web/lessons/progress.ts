/** Which lesson is open, and moving through it. */

import { batch, computed, effect, signal } from "@preact/signals";
import { mishap, report } from "../lab/trouble";
import { accepted, isPlaying, pointAt } from "../run/engine";
import { inspected } from "../run/queries";
import { runStudy } from "../run/studies";
import type { Tab } from "../run/tab";
import { tab } from "../run/tab";
import { builtIn } from "../scene/library";
import { withChanges } from "../scene/paths";
import { check, draft, open } from "../scene/store";
import { prefersStillness } from "../ui/appearance";
import { drawn } from "../view/camera";
import type { Lesson, Step } from "./schema";

export interface OpenLesson {
  content: Lesson;
  /** A built-in lesson's name, or the path of a file on this site. */
  name?: string;
}

export const lesson = signal<OpenLesson | undefined>(undefined);
export const place = signal({ step: 0, isRevealed: false });
export const currentStep = computed<Step | undefined>(
  () => lesson.value?.content.steps[place.value.step],
);

function whenRunning(action: () => void): void {
  const wanted = draft.value;
  const stop = effect(() => {
    if (accepted.value !== draft.value && draft.value === wanted) return;
    queueMicrotask(() => {
      stop();
      if (draft.value === wanted) action();
    });
  });
}

async function inspectAt([x = 0, y = 0, z]: number[]): Promise<void> {
  const hit = await pointAt({ pane: 0, origin: drawn([x, y, z ?? 0]), direction: [0, 0, -1] });
  if (hit?.cell != null) inspected.value = { pane: 0, cell: hit.cell };
}

type Staging = NonNullable<Step["answer"]>;

function tabFor({ panel, inspect, study }: Staging): Tab {
  if (panel) return panel;
  if (inspect) return "cell";
  return study ? "convergence" : "live";
}

/** Does what a step or its answer asks, once its scene is in place. */
function stage(staging: Staging): void {
  const { study, paused, inspect } = staging;
  tab.value = tabFor(staging);
  isPlaying.value = !paused && !inspect && !prefersStillness;
  whenRunning(() => {
    if (study) void runStudy();
    if (inspect) inspectAt(inspect).catch(report);
  });
}

/** Shows a step's card, and leaves the scene as it is. */
export function showStep(opened: OpenLesson, step: number, isRevealed = false): void {
  batch(() => {
    lesson.value = opened;
    place.value = { step, isRevealed };
  });
}

let latest = 0;

async function goTo(opened: OpenLesson, index: number, isRevealed: boolean): Promise<void> {
  const step = opened.content.steps[index];
  const id = ++latest;
  if (!step) return;
  showStep(opened, index, isRevealed);

  const source = typeof step.scene === "string" ? step.scene : undefined;
  const answer = isRevealed ? step.answer : undefined;
  const base = withChanges(source ? builtIn(source) : step.scene, step.set);
  const scene = await check(withChanges(base, answer?.set ?? {}));
  if (id !== latest) return;

  batch(() => {
    mishap.value = undefined;
    open({ scene, source });
    stage(answer ?? step);
  });
}

export async function startLesson(opened: OpenLesson, step = 0): Promise<void> {
  await goTo(opened, Math.min(Math.max(step, 0), opened.content.steps.length - 1), false);
}

export function leaveLesson(): void {
  latest++;
  lesson.value = undefined;
}

/** Forwards, a step with a question shows its answer before it moves on. */
export function advance(direction: 1 | -1): void {
  const { step, isRevealed } = place.value;
  if (!lesson.value) return;

  const hasAnswerToShow = !!currentStep.value?.answer && !isRevealed;
  const turnsOver = direction > 0 ? hasAnswerToShow : isRevealed;
  if (turnsOver) goTo(lesson.value, step, !isRevealed).catch(report);
  else goTo(lesson.value, step + direction, false).catch(report);
}

/** Sets the page up for the current step, once an address has put its own scene in place. */
export function restage(): void {
  if (currentStep.value) stage(currentStep.value);
}
