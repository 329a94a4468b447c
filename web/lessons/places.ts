/** The places in a lesson, in the order that they are read: each step, and then its answer. */

import type { Variant } from "../generated/types";
import { builtIn } from "../scene/library";
import { isSame, withLenientChanges } from "../scene/paths";
import { check, type Draft, draftOf } from "../scene/store";
import type { Lesson, Step } from "./schema";

export interface Place {
  /** The step's index, from 0. */
  step: number;
  isRevealed: boolean;
}

/** What a step, or its answer, does to the page. */
export type Staging = NonNullable<Step["answer"]>;

function stepAt({ steps }: Lesson, { step }: Place): Step {
  return steps[step] as Step;
}

export function stagingAt(lesson: Lesson, place: Place): Staging {
  const step = stepAt(lesson, place);
  return (place.isRevealed && step.answer) || step;
}

/** The place that the lesson has nearest to the one wanted. */
export function nearestPlace({ steps }: Lesson, wanted: Place): Place {
  const step = Math.min(Math.max(wanted.step, 0), steps.length - 1);
  return { step, isRevealed: wanted.isRevealed && !!steps[step]?.answer };
}

/** Where a turn of the page leads, if anywhere. Going back passes over the last step's answer. */
export function nextPlace(lesson: Lesson, from: Place, direction: 1 | -1): Place | undefined {
  const hasAnswerToShow = !!stepAt(lesson, from).answer && !from.isRevealed;
  if (direction > 0 ? hasAnswerToShow : from.isRevealed)
    return { step: from.step, isRevealed: !from.isRevealed };
  const step = from.step + direction;
  return lesson.steps[step] && { step, isRevealed: false };
}

/** The places that lead up to this one without a change of `scene`. Their curves share its plot. */
export function earlierOnSameScene(lesson: Lesson, place: Place): Place[] {
  const { scene } = stepAt(lesson, place);
  const upToHere = lesson.steps.slice(0, place.step + 1);
  const first = upToHere.findLastIndex((other) => !isSame(other.scene, scene)) + 1;
  return upToHere.slice(first).flatMap(({ answer }, k) => {
    const step = first + k;
    const sides = answer ? [false, true] : [false];
    const passed = step < place.step ? sides : sides.slice(0, Number(place.isRevealed));
    return passed.map((isRevealed) => ({ step, isRevealed }));
  });
}

/** The scene at a place, in a student's variant if the lesson has them. Undefined for a step that has none. */
export async function sceneAt(
  lesson: Lesson,
  place: Place,
  variant?: Variant,
): Promise<Draft | undefined> {
  const { scene, set, answer } = stepAt(lesson, place);
  if (scene === undefined) return undefined;
  const source = typeof scene === "string" ? scene : undefined;
  const base =
    variant?.steps[place.step]?.scene ?? withLenientChanges(source ? builtIn(source) : scene, set);
  const further = (place.isRevealed && answer?.set) || {};
  return draftOf(await check(withLenientChanges(base, further)), source);
}
