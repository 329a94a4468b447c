/** Setting the page up as a step of a lesson, or its answer, asks. */

import { batch } from "@preact/signals";
import type { Refine, Variant } from "../generated/types";
import { setBand } from "../run/band";
import { across, MAX_CURVES, measure, refine } from "../run/curves";
import { isPlaying, runAhead, untilRunning } from "../run/engine";
import { chooseFigure, FIGURES, type FigureName, isOfBand, isStaging } from "../run/figures";
import { asPoint, findCell, inspectedPoint } from "../run/inspecting";
import { runParameterSweep } from "../run/parameterSweep";
import { wantsAdapting } from "../run/rounds";
import { isPlotted, refinable, type Study, studiesOf, studyInTurn } from "../run/studies";
import { runSweep } from "../run/sweep";
import { sweepChoices } from "../run/sweepChoices";
import { type Tab, tab } from "../run/tab";
import { workingChoices } from "../run/workingChoices";
import { scene, workspace } from "../scene/store";
import { prefersStillness } from "../ui/appearance";
import { earlierOnSameScene, type Place, type Staging, sceneAt, stagingAt } from "./places";
import type { Lesson } from "./schema";

/** A step that names no figure puts its study, its sweep or its cell on the stage. */
function figureFor({
  figure,
  panel,
  inspect,
  study,
  sweep,
  beside,
}: Staging): FigureName | undefined {
  if (figure) return figure === "field" ? undefined : figure;
  if (panel) return undefined;
  if (inspect) return "cell";
  if (sweep && !beside) return "parameter-sweep";
  return study ? "convergence" : undefined;
}

function tabFor(staging: Staging): Tab {
  const { panel, inspect, study, beside } = staging;
  const figure = figureFor(staging) ?? beside;
  if (figure) return FIGURES[figure].tab;
  if (panel) return panel;
  if (inspect) return "cell";
  return study ? "convergence" : "live";
}

function arrange(staging: Staging): void {
  const figure = figureFor(staging);
  batch(() => {
    tab.value = tabFor(staging);
    // A step that opens the tab of the working, and names none of its figures, means the cell's tables.
    chooseFigure(figure ?? staging.beside ?? (tab.value === "cell" ? "cell" : undefined));
    isStaging.value = figure !== undefined;
    sweepChoices.value = staging.sweep;
    workingChoices.value = staging.working ?? {};
    inspectedPoint.value = staging.inspect && asPoint(staging.inspect);
  });
}

function variedBy({ study }: Staging): Refine {
  return study === "degree" ? "degree" : "h";
}

/**
 * The studies of earlier steps that belong on this step's plot and are not there, as when the step was
 * reached by a link.
 */
async function missedStudies(
  lesson: Lesson,
  earlier: Place[],
  variant?: Variant,
): Promise<Study[]> {
  const studies = earlier.slice(1 - MAX_CURVES).map(async (place) => {
    const whole = (await sceneAt(lesson, place, variant))?.scene;
    return whole ? studiesOf(whole, refinable(whole, variedBy(stagingAt(lesson, place)))) : [];
  });
  // A step whose scene cannot be read says so when it is reached.
  const found = await Promise.allSettled(studies);
  return found
    .flatMap((result) => (result.status === "fulfilled" ? result.value : []))
    .filter((study) => !isPlotted(study))
    .filter(({ varied }) => varied === refine.value || across.value !== "size");
}

/** Plots the step's own study, after any that the reader has missed. */
async function plotStudies(
  lesson: Lesson,
  place: Place,
  { isCurrent, variant }: Options,
): Promise<void> {
  const staging = stagingAt(lesson, place);
  const earlier = earlierOnSameScene(lesson, place).filter((at) => stagingAt(lesson, at).study);
  const latest = staging.study ? place : earlier.at(-1);
  if (!latest || (!staging.study && wantsAdapting.value)) return;

  const plotted = stagingAt(lesson, latest);
  refine.value = refinable(scene.value, variedBy(plotted));
  across.value = plotted.against ?? "size";
  const missed =
    tabFor(staging) === "convergence" ? await missedStudies(lesson, earlier, variant) : [];
  if (!isCurrent()) return;
  const own = staging.study ? studiesOf(scene.value, refine.value) : [];
  void studyInTurn([...missed, ...own]);
}

interface Options {
  /** Whether a tab and figure that the workspace already has stay on show. */
  keepsView: boolean;
  /** False once the reader has moved on. */
  isCurrent(): boolean;
  variant: Variant | undefined;
}

/** Does what a step or its answer asks, once its scene is open. */
export async function stage(lesson: Lesson, place: Place, options: Options): Promise<void> {
  const { keepsView, isCurrent } = options;
  const staging = stagingAt(lesson, place);
  const { paused, inspect, until } = staging;
  const plays = !paused && !inspect && !until && !prefersStillness;
  if (!keepsView || !tab.isSetIn(workspace.value)) arrange(staging);
  isPlaying.value = plays;
  measure.value = staging.of ?? "error";
  if (!(await untilRunning()) || !isCurrent()) return;

  // Loading a scene after a blow-up sets it playing.
  isPlaying.value = plays;
  if (staging.band) setBand(staging.band);
  if ([staging.figure, staging.beside].some(isOfBand)) void runSweep();
  if (staging.sweep) void runParameterSweep();
  if (until) runAhead(until);
  await Promise.all([plotStudies(lesson, place, options), inspect && findCell()]);
}
