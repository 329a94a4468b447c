/** Which lesson is open, and moving through it. */

import { batch, computed, signal } from "@preact/signals";
import { pageError, report } from "../lab/trouble";
import { across, measure, refine } from "../run/curves";
import { isPlaying, pointAt, runAhead, untilRunning } from "../run/engine";
import { chooseFigure, type FigureName, isStaging } from "../run/figures";
import { hiddenReadings } from "../run/hiddenReadings";
import { inspected } from "../run/queries";
import { wantsAdapting } from "../run/rounds";
import { runStudy } from "../run/studies";
import { runSweep } from "../run/sweep";
import type { Tab } from "../run/tab";
import { tab } from "../run/tab";
import { builtIn } from "../scene/library";
import { withLenientChanges } from "../scene/paths";
import { check, type Draft, open } from "../scene/store";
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
/** True from a change of step until its scene is running, or refused. */
export const isSettingUp = signal(false);
export const currentStep = computed<Step | undefined>(
  () => lesson.value?.content.steps[place.value.step],
);

async function inspectAt([x = 0, y = 0, z]: number[]): Promise<void> {
  const hit = await pointAt({ pane: 0, origin: drawn([x, y, z ?? 0]), direction: [0, 0, -1] });
  if (hit?.cell != null) inspected.value = { pane: 0, cell: hit.cell };
}

type Staging = NonNullable<Step["answer"]>;

/** A step that names no figure puts its study or its cell on the stage. */
function figureFor({ figure, panel, inspect, study }: Staging): FigureName | undefined {
  if (figure) return figure === "field" ? undefined : figure;
  if (panel) return undefined;
  if (inspect) return "cell";
  return study ? "convergence" : undefined;
}

function tabFor({ panel, inspect, study }: Staging): Tab {
  if (panel) return panel;
  if (inspect) return "cell";
  return study ? "convergence" : "live";
}

function arrange(staging: Staging): void {
  const figure = figureFor(staging);
  batch(() => {
    tab.value = tabFor(staging);
    chooseFigure(figure ?? staging.beside);
    isStaging.value = figure !== undefined;
  });
}

/** Counts turns of the page, so that one that has been overtaken does nothing more. */
let latest = 0;

/** Does what a step or its answer asks, once its scene is in place. */
async function stage(staging: Staging): Promise<void> {
  const { study, paused, inspect, until } = staging;
  const id = latest;
  const plays = !paused && !inspect && !until && !prefersStillness;
  arrange(staging);
  isPlaying.value = plays;
  measure.value = staging.of ?? "error";
  if (wantsAdapting.value) refine.value = "adapt";
  if (!(await untilRunning()) || id !== latest) return;

  // Loading a scene after a blow-up sets it playing.
  isPlaying.value = plays;
  if (study) {
    refine.value = study === "degree" ? "degree" : "h";
    across.value = staging.against ?? "size";
    void runStudy();
    arrange(staging);
  }
  if ([staging.figure, staging.beside].some((name) => name === "sweep" || name === "smith"))
    void runSweep();
  if (until) runAhead(until);
  if (inspect) await inspectAt(inspect);
}

/** Shows a step's card, and leaves the scene as it is. */
export function showStep(opened: OpenLesson, step: number, isRevealed = false): void {
  batch(() => {
    lesson.value = opened;
    place.value = { step, isRevealed };
    const { question, hide = [] } = currentStep.value ?? {};
    hiddenReadings.value = question && !isRevealed ? ["card", ...hide] : [];
  });
}

async function draftOf(step: Step, answer: Staging | undefined): Promise<Draft> {
  const source = typeof step.scene === "string" ? step.scene : undefined;
  const base = withLenientChanges(source ? builtIn(source) : step.scene, step.set);
  return { ...(await check(withLenientChanges(base, answer?.set ?? {}))), source };
}

/** Goes to a step, and returns once its scene is open. The page is arranged once that scene runs. */
async function goTo(opened: OpenLesson, index: number, isRevealed: boolean): Promise<void> {
  const step = opened.content.steps[index];
  if (!step) return;
  const id = ++latest;
  const finish = (): void => {
    if (id === latest) isSettingUp.value = false;
  };
  isSettingUp.value = true;
  showStep(opened, index, isRevealed);

  const answer = isRevealed ? step.answer : undefined;
  const next = await draftOf(step, answer).catch((error) => {
    finish();
    throw error;
  });
  if (id !== latest) return;

  pageError.value = undefined;
  open(next);
  stage(answer ?? step)
    .catch(report)
    .finally(finish);
}

export async function startLesson(opened: OpenLesson, step = 0): Promise<void> {
  await goTo(opened, Math.min(Math.max(step, 0), opened.content.steps.length - 1), false);
}

export function leaveLesson(): void {
  latest++;
  lesson.value = undefined;
  isSettingUp.value = false;
  hiddenReadings.value = [];
  runAhead(undefined);
}

/** Moves through the lesson. Forwards, a step with a question shows its answer first. */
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
  if (currentStep.value) stage(currentStep.value).catch(report);
}
