/** Which lesson is open, and moving through it. */

import { batch, computed, effect, signal } from "@preact/signals";
import { dialog } from "../app/dialog";
import { loadLater } from "../app/lazy";
import { reader } from "../lab/client";
import { mishap, report } from "../lab/trouble";
import { accepted, isPlaying, solver } from "../run/engine";
import { inspected } from "../run/queries";
import { runStudy } from "../run/studies";
import { tab } from "../run/tab";
import { builtIn } from "../scene/library";
import { withChanges } from "../scene/paths";
import { check, draft, open } from "../scene/store";
import { pack, unpack } from "../share/link";
import { prefersStillness } from "../ui/appearance";
import { drawn, type Vector } from "../view/camera";
import type { Lesson, Step } from "./schema";

interface OpenLesson {
  content: Lesson;
  /** A built-in lesson's name, or the path of a file on this site. */
  name?: string;
}

export const lesson = signal<OpenLesson | undefined>(undefined);
export const place = signal({ step: 0, isRevealed: false });
export const currentStep = computed<Step | undefined>(
  () => lesson.value?.content.steps[place.value.step],
);

export const lessonParameters = computed((): [string, string][] => {
  if (!lesson.value) return [];
  const { name, content } = lesson.value;
  return [
    name ? ["lesson", name] : ["packed-lesson", pack(content)],
    ["step", `${place.value.step + 1}`],
  ];
});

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
  const pointer: [number, Vector, Vector] = [0, drawn([x, y, z ?? 0]), [0, 0, -1]];
  const { pointer: hit } = await solver.ask({
    ask: "frame",
    of: { until: 0, budget: 0, arrows: null, pointer, div_b: false },
  });
  if (hit?.cell != null) inspected.value = { pane: 0, cell: hit.cell };
}

/** Does what a step or its answer asks, once its scene is in place. */
function stage({ panel, study, paused, inspect }: NonNullable<Step["answer"]>): void {
  tab.value = panel ?? (inspect ? "cell" : study ? "convergence" : "live");
  isPlaying.value = !paused && !inspect && !prefersStillness;
  whenRunning(() => {
    if (study) void runStudy();
    if (inspect) inspectAt(inspect).catch(report);
  });
}

let latest = 0;

async function goTo(opened: OpenLesson, index: number, isRevealed: boolean): Promise<void> {
  const [step, id] = [opened.content.steps[index], ++latest];
  if (!step) return;
  batch(() => {
    [lesson.value, place.value] = [opened, { step: index, isRevealed }];
  });
  const source = typeof step.scene === "string" ? step.scene : undefined;
  const answer = isRevealed ? step.answer : undefined;
  const scene = await check(
    withChanges(withChanges(source ? builtIn(source) : step.scene, step.set), answer?.set ?? {}),
  );
  if (id !== latest) return;
  batch(() => {
    mishap.value = undefined;
    open({ scene, source });
    stage(answer ?? step);
  });
}

export async function startLesson(opened: OpenLesson, step = 0): Promise<void> {
  dialog.value = undefined;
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
  const turnsOver = direction > 0 ? currentStep.value?.answer && !isRevealed : isRevealed;
  goTo(lesson.value, turnsOver ? step : step + direction, !!turnsOver && direction > 0).catch(
    report,
  );
}

async function fetchLesson(path: string): Promise<unknown> {
  const url = new URL(path, location.href);
  if (url.origin !== location.origin)
    throw new Error("A lesson's file must be on the same site as the page.");
  const response = path.endsWith(".json") ? await fetch(url).catch(() => undefined) : undefined;
  if (!response?.ok) throw new Error(`There is no lesson at "${path.slice(0, 80)}".`);
  return reader.ask({ ask: "parse", text: null }, [[path, await response.arrayBuffer()]]);
}

/** Opens the lesson that an address names, if it names one; with its scene, unless the address has its own. */
export async function resumeLesson(
  parameters: URLSearchParams,
  withScene: boolean,
): Promise<boolean> {
  const [name, packed] = [parameters.get("lesson"), parameters.get("packed-lesson")];
  if (!name && !packed) {
    leaveLesson();
    return false;
  }
  const { BUILT_IN_LESSONS, readLesson } = await loadLater();
  const opened = name
    ? { name, content: BUILT_IN_LESSONS.get(name) ?? readLesson(await fetchLesson(name)) }
    : { content: readLesson(unpack(packed ?? "")) };
  const step =
    Math.min(
      Math.max(Number.parseInt(parameters.get("step") ?? "", 10) || 1, 1),
      opened.content.steps.length,
    ) - 1;
  if (withScene) await startLesson(opened, step);
  else
    batch(() => {
      [lesson.value, place.value] = [opened, { step, isRevealed: false }];
    });
  return true;
}

/** Sets the page up for the current step, once an address has put its own scene in place. */
export function restage(): void {
  if (currentStep.value) stage(currentStep.value);
}
