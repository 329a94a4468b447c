/** Round coordinates for what is placed with the pointer. */

import { loaded } from "../run/engine";
import { roundUp } from "../ui/format";

export type Pair = [number, number];

/** Drops the round-off that adding decimals leaves. */
export function tidy(value: number, scale = 0): number {
  return Math.abs(value) < 1e-12 * scale ? 0 : Number(value.toPrecision(12));
}

/** The round step that dragged things snap to: about a hundredth of the domain. */
export function gridStep(): number {
  return roundUp((loaded.value?.scale ?? 1) / 120, [1, 2, 5]);
}

export function snapped([x, y]: readonly number[], step = gridStep()): Pair {
  return [x ?? 0, y ?? 0].map((value) => tidy(Math.round(value / step) * step)) as Pair;
}
