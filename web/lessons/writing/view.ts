/** Turns the page's present scene, figure and time into the keys of a lesson's step. */

import { ESSENTIAL } from "../../panel/Controls";
import { chosenBand } from "../../run/band";
import { across, curves, measure, refine } from "../../run/curves";
import { frame, hasTime, isPlaying } from "../../run/engine";
import { currentFigure, FIGURES, isOfBand, shownTab, stagedFigure } from "../../run/figures";
import { CELL_FIGURES, inspectedPoint } from "../../run/inspecting";
import { parameterCurves } from "../../run/parameterSweep";
import { wantsAdapting } from "../../run/rounds";
import { sweepChoices } from "../../run/sweepChoices";
import { workingChoices } from "../../run/workingChoices";
import { type Changes, difference, withChanges } from "../../scene/paths";
import { sortedJson } from "../../scene/problem";
import { draft, fromBuiltIn, recheck } from "../../scene/store";
import { currentStep } from "../progress";

/** A built-in scene by its name with the changes to it, where those give it exactly. Otherwise the whole scene. */
async function sceneKeys(): Promise<Changes> {
  const { source } = draft.value;
  const { written } = await recheck(draft.value);
  if (source === undefined) return { scene: written, set: {} };
  const base = (await fromBuiltIn(source)).written;
  const set = difference(base, written);
  return sortedJson(withChanges(base, set)) === sortedJson(written)
    ? { scene: source, set }
    : { scene: written, set: {} };
}

function figureKeys(): Changes {
  const figure = currentFigure.value;
  const hasStudy =
    shownTab.value === "convergence" && curves.value.length > 0 && !wantsAdapting.value;
  const isOfWorking = !!figure && (FIGURES[figure].tab === "cell" || figure === "matrix");
  return {
    figure: stagedFigure.value ?? "field",
    beside: stagedFigure.value ? null : figure,
    panel: figure ? null : shownTab.value,
    study: hasStudy ? (refine.value === "degree" && "degree") || true : null,
    of: shownTab.value === "convergence" && measure.value !== "error" ? measure.value : null,
    against: hasStudy && across.value !== "size" ? across.value : null,
    band: isOfBand(figure) ? (chosenBand.value ?? null) : null,
    sweep:
      figure === "parameter-sweep" && parameterCurves.value.length > 0 ? sweepChoices.value : null,
    inspect: CELL_FIGURES.includes(figure) ? inspectedPoint.value : null,
    working:
      isOfWorking && Object.keys(workingChoices.value).length > 0 ? workingChoices.value : null,
  };
}

/** A paused run is held at its time. */
function timeKeys(): Changes {
  const isPaused = hasTime.value && !isPlaying.value;
  const time = frame.value?.panes[0]?.time ?? 0;
  return {
    until: isPaused && time > 0 ? Number(time.toPrecision(6)) : null,
    paused: (isPaused && time === 0) || null,
  };
}

/** The changes that give a step the scene, the figure and the controls on show. They leave its words alone. */
export async function keysOfView(): Promise<Changes> {
  const shown = {
    ...figureKeys(),
    ...timeKeys(),
    controls: currentStep.value?.controls ?? ESSENTIAL,
  };
  return { ...(await sceneKeys()), ...shown };
}
