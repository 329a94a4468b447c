/** Says what the last move of Mesh size did to the error. */

import type { JSX } from "preact";
import type { Scene } from "../generated/types";
import { hasExactSolution, isResizing, type Point, pendingPoints, reportOn } from "../run/byHand";
import { description, refusal } from "../run/engine";
import { isHidden } from "../run/hiddenReadings";
import { meshChange } from "../run/meshChange";
import { can } from "../scene/methods";
import { activePane, scene } from "../scene/store";
import { measures } from "../scene/units";
import { brief } from "../ui/format";
import { compareRuns } from "./meshChangeWords";

interface Words {
  sentence: string;
  detail?: string;
}

/** What was compared. A lattice's real sizes are named as such, as they are not the slider's. */
function basisOf(runs: Point[], { unit, method }: Scene): string {
  const { length, time } = measures(unit);
  const [from, to] = runs.map(({ fitted_h }) => brief(fitted_h));
  const isAsAsked = runs.every(({ h, fitted_h }) => brief(h) === brief(fitted_h));
  const end = runs[0]?.time;
  const when = end ? `, both at t = ${brief(end * time.factor)}${time.suffix}` : "";
  const elements = can(method, "moments") ? "elements" : "cells";
  return `${isAsAsked ? "From" : `The ${elements} really go from`} ${from} to ${to}${length.suffix}${when}.`;
}

function wordsNow(): Words | undefined {
  const move = meshChange.value;
  if (!move || refusal.value || description.value?.adapting || isHidden("error")) return undefined;
  if (!hasExactSolution())
    return {
      sentence: "There is no exact solution to measure an error against.",
      detail: "A convergence study compares the meshes with each other.",
    };

  const [before, after] = [move.before, move.after].map(reportOn);
  if (!before || !after) {
    const isComing = isResizing.value || pendingPoints.value.length > 0;
    return isComing ? { sentence: "Measuring what that did to the error…" } : undefined;
  }
  if (before.h === after.h) return { sentence: "h is as it was." };
  const { sentence, hasErrors, caveat = "" } = compareRuns(before, after);
  return {
    sentence,
    ...(hasErrors && { detail: `${basisOf([before, after], move.after)} ${caveat}` }),
  };
}

export function MeshChange(): JSX.Element | undefined {
  const words = wordsNow();
  const pane = scene.value.compare.length > 0 && `In pane ${activePane.value + 1}: `;
  return (
    words && (
      <p class="mesh-change" role="status">
        {pane}
        <strong>{words.sentence}</strong> {words.detail && <small>{words.detail.trim()}</small>}
      </p>
    )
  );
}
