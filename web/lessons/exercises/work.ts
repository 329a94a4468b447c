/**
 * A student's work on exercises, which the browser keeps from one visit to the next. Where storage is
 * full or forbidden, it lasts only as long as the page.
 */

import { computed } from "@preact/signals";
import { digestOf, sortedJson } from "../../scene/problem";
import { Kept } from "../kept";
import type { Step } from "../schema";

/** Later releases must read what is stored under this key: a `Work` for each exercise, by `keyOf`. */
const STORAGE_KEY = "curlscope-exercises";

export interface Work {
  /** The number as it was last typed. */
  answer: string;
  /** Whether the exercise has ever been marked right. */
  isSolved: boolean;
}

type AllWork = Record<string, Partial<Work> | undefined>;

const all = new Kept<AllWork>(STORAGE_KEY, {});

export const hasWork = computed(() => Object.keys(all.value).length > 0);

/** An exercise is known by its problem, so its work survives new wording, or a move to another lesson. */
function keyOf({ scene, set, exercise }: Step): string {
  return digestOf(sortedJson([scene, set, { ...exercise, hint: undefined }]));
}

export function workOn(step: Step): Work {
  const work = all.value[keyOf(step)];
  return { answer: `${work?.answer ?? ""}`, isSolved: work?.isSolved === true };
}

export function recordWork(step: Step, changes: Partial<Work>): void {
  const key = keyOf(step);
  all.value = { ...all.peek(), [key]: { ...all.peek()[key], ...changes } };
}

export function forgetWork(): void {
  all.value = {};
}
