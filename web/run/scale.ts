/** The colour scales, and the arrows' scale. They hold still, so that damping and growth can be seen. */

import { computed, signal } from "@preact/signals";
import { scaleLinear } from "d3-scale";
import type { Frame, Loaded, PaneFrame, Quantity } from "../generated/types";
import { can, entryOf } from "../scene/methods";
import { paneOf } from "../scene/panes";
import { isSame } from "../scene/paths";
import { activePane } from "../scene/store";
import { roundUp } from "../ui/format";
import { is1d, loaded } from "./engine";

/** A field that varies by under this share of its size is uniform but for the error of its solution. */
const MIN_RELATIVE_SPREAD = 1e-5;

/** A potential may cross zero by this share of its peak, and still count as of one sign. */
const SIGN_TOLERANCE = 0.005;

/**
 * The charge density is infinite at an edge, so its peak grows as the panels shrink. Its scale ends at this
 * many times the median, which does not.
 */
const MAX_CHARGE_OVER_MEDIAN = 2;

/** A graph's frame is this many times as tall as its scale, which leaves room for an overshoot. */
export const GRAPH_HEADROOM = 1.12;

/** The extremes that a pane has reached. */
interface Extremes {
  quantity: Quantity;
  least: number;
  greatest: number;
  /** The median magnitude of a charge density, and 0 for any other quantity. */
  median: number;
  arrows: number;
}

export interface Scale {
  quantity: Quantity;
  /** The panes that share the scale: those that show one quantity of one equation. */
  panes: number[];
  /** A signed scale has the diverging map, centred on zero. */
  isSigned: boolean;
  low: number;
  high: number;
  /** Whether the scale stops short of the largest values, which take the colour of its end. */
  isClipped?: boolean;
  /** Whether the scene's own colour scale applies to it. */
  isAdjustable: boolean;
  /** The length of vector that gets the longest arrow. */
  arrows: number;
}

const extremes = signal<Extremes[]>([]);

function isSquared(quantity: Quantity): boolean {
  return quantity === "energy" || quantity === "intensity";
}

/** The ends of a scale for positive values. It starts at zero, unless all are over a quarter of the greatest. */
function ofOneSign(least: number, greatest: number, end: number | undefined): number[] {
  const isAway = least > greatest / 4 && greatest - least > MIN_RELATIVE_SPREAD * greatest;
  if (end) return [0, end];
  const low = isAway ? least : 0;
  const margin = SIGN_TOLERANCE * (greatest - low);
  return scaleLinear([low + margin, greatest - margin], [0, 1])
    .nice(12)
    .domain();
}

function scaleFor(now: Loaded, quantity: Quantity, panes: number[], isAdjustable: boolean): Scale {
  const ofPanes = panes.flatMap((pane) => extremes.value[pane] ?? []);
  const least = Math.min(...ofPanes.map((one) => one.least));
  const greatest = Math.max(...ofPanes.map((one) => one.greatest));
  const peak = Math.max(-least, greatest);
  const common = {
    quantity,
    panes,
    isAdjustable,
    arrows: Math.max(...ofPanes.map((one) => one.arrows)),
  };

  const amplitude = (isAdjustable && now.scene.view.range) || undefined;
  const chosen = amplitude && isSquared(quantity) ? amplitude ** 2 / 2 : amplitude;
  if (quantity === "u" && peak > 0 && least > -SIGN_TOLERANCE * peak) {
    const [low = 0, high = 1] = ofOneSign(least, greatest, chosen);
    return { ...common, isSigned: false, low, high };
  }
  if (quantity === "u" && peak > 0 && greatest < SIGN_TOLERANCE * peak) {
    const [near = 0, far = 1] = ofOneSign(-greatest, -least, chosen);
    return { ...common, isSigned: false, low: -far, high: -near };
  }

  if (quantity === "charge" && peak > 0) {
    const median = Math.max(...ofPanes.map((one) => one.median));
    const end = chosen ?? roundUp(Math.min(MAX_CHARGE_OVER_MEDIAN * median || peak, peak));
    const isSigned = least < -SIGN_TOLERANCE * end;
    return { ...common, isSigned, isClipped: peak > end, low: isSigned ? -end : 0, high: end };
  }

  if (quantity === "phase") return { ...common, isSigned: true, low: -180, high: 180 };

  const foreseen = panes.map((pane) => {
    const about = now.panes[pane];
    return about?.expected[about.quantities.indexOf(quantity)] ?? 0;
  });
  const expected = Math.max(...foreseen);
  // A scale that must grow with the field does so in few, large steps.
  const growing = is1d.value ? [1, 1.5, 2, 3, 5] : [1, 2, 5];
  const steps = can(paneOf(now.scene, panes[0] ?? 0).method, "time_stepping") ? growing : undefined;
  const reached = peak > 0 ? roundUp(peak, steps) : 1;
  // Colours may saturate, but a curve must stay in its frame.
  const isOutgrown = is1d.value && peak > GRAPH_HEADROOM * roundUp(expected);
  const high = chosen ?? (expected > 0 && !isOutgrown ? roundUp(expected) : reached);
  const isSigned =
    !isSquared(quantity) && !["envelope", "estimate", "magnitude"].includes(quantity);
  return { ...common, isSigned, low: isSigned ? -high : 0, high };
}

export const scales = computed((): Scale[] => {
  const now = loaded.value;
  if (!now) return [];
  const equationOf = (pane: number): string => entryOf(paneOf(now.scene, pane).method).equation;
  const shown = extremes.value.slice(0, now.panes.length);

  const all: Scale[] = [];
  for (const [pane, { quantity }] of shown.entries()) {
    if (all.some((scale) => scale.panes.includes(pane))) continue;
    const panes = [...shown.keys()].filter(
      (other) => shown[other]?.quantity === quantity && equationOf(other) === equationOf(pane),
    );
    const isAdjustable =
      equationOf(pane) === equationOf(0) &&
      !["error", "estimate", "div-b", "phase"].includes(quantity);
    all.push(scaleFor(now, quantity, panes, isAdjustable));
  }
  return all;
});

const BEFORE_ANY: Scale = {
  quantity: "ez",
  panes: [],
  isSigned: true,
  low: -1,
  high: 1,
  isAdjustable: true,
  arrows: 0,
};

export function scaleOf(pane: number): Scale {
  return scales.value.find(({ panes }) => panes.includes(pane)) ?? scales.value[0] ?? BEFORE_ANY;
}

/** The quantity that the active pane shows. */
export const quantity = computed(() => scaleOf(activePane.value).quantity);

/** The largest magnitude on the active pane's colour scale. */
export const range = computed(() => {
  const { low, high } = scaleOf(activePane.value);
  return Math.max(-low, high);
});

/** The median magnitude in a frame, whose values are shares of its peak. */
function medianOf({ values, peak }: PaneFrame): number {
  const sorted = values?.map(Math.abs).sort();
  return peak * (sorted?.[Math.floor(sorted.length / 2)] ?? 0);
}

/** Extends each pane's extremes by a frame. `isFresh` says which panes forget their earlier extremes. */
export function recordExtremes({ panes }: Frame, isFresh: (pane: number) => boolean): void {
  const extended = (now: PaneFrame, pane: number): Extremes => {
    const latest = {
      quantity: now.quantity,
      least: now.least ?? 0,
      greatest: now.greatest ?? 0,
      median: now.quantity === "charge" ? medianOf(now) : 0,
      arrows: now.arrow_peak,
    };
    const before = extremes.value[pane];
    if (!before || isFresh(pane) || before.quantity !== now.quantity) return latest;
    return {
      ...latest,
      least: Math.min(before.least, latest.least),
      greatest: Math.max(before.greatest, latest.greatest),
      arrows: Math.max(before.arrows, latest.arrows),
    };
  };
  const next = panes.map(extended);
  if (!isSame(next, extremes.value)) extremes.value = next;
}
