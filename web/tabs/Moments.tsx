/** The plots of the method of moments: the current or the charge along its elements, and an antenna's pattern. */

import type { JSX } from "preact";
import { type Span, spanOf } from "../charts/axes";
import { Chart } from "../charts/Chart";
import type { Point, Series } from "../charts/Marks";
import { Polar } from "../charts/Polar";
import { INK } from "../charts/palette";
import type { DensityCurve, MomentResults } from "../generated/types";
import { description, loaded } from "../run/engine";
import { FIGURES } from "../run/figures";
import { paneNames } from "../run/panes";
import { quantityLabel } from "../run/quantityLabel";
import { measures } from "../scene/units";
import { roundUp } from "../ui/format";

/** More curves than the palette has colours are drawn as one series. */
const MAX_NAMED_CURVES = 6;
/** At an edge the current and the charge are infinite, so the axis ends at this many times their mean. */
const MAX_OVER_MEAN = 4;
/** A peak is cut off only if it is this many times as high as that end. */
const MIN_CUT_PEAK = 2;
const MILLIAMPERES_IN_AMPERE = 1000;
/** A pattern's plot spans this many decibels, from its rim to its centre. */
const PATTERN_DEPTH = 30;

/** One line through several curves, with a gap after each. */
function joined(curves: DensityCurve[], of: "values" | "exact", factor: number): Point[] {
  return curves.flatMap((curve): Point[] => [
    ...curve[of].map((value, k): Point => [curve.distances[k] ?? 0, factor * value]),
    [0, null],
  ]);
}

/** A series for each wire or contour of one pane. */
function byCurve({ curves, elements }: MomentResults, factor: number): Series[] {
  if (curves.length === 1 || curves.length > MAX_NAMED_CURVES)
    return [{ name: "Computed", points: joined(curves, "values", factor) }];
  // Wires that are joined end to start make one curve, and then the curves' numbers are not the wires'.
  const ofWires = curves.length === loaded.value?.scene.wires?.length ? "Wire" : "Branch";
  return curves.map((curve, k) => ({
    name: `${elements === "wires" ? ofWires : "Contour"} ${k + 1}`,
    points: joined([curve], "values", factor),
  }));
}

/** A series for each pane that has the same quantity as the active one. */
function byPane(factor: number): Series[] {
  return (loaded.value?.panes ?? []).flatMap(({ moments, quantities }, pane) =>
    moments && quantities[0] === description.value?.quantities[0]
      ? {
          name: paneNames.value[pane] ?? "",
          points: joined(moments.curves, "values", factor),
          colour: pane,
        }
      : [],
  );
}

/** The mean magnitude along some curves. Their values come in pairs, at the ends of each segment. */
function meanOf(curves: DensityCurve[]): number {
  let [integral, length] = [0, 0];
  for (const { distances, values } of curves)
    for (let k = 0; k < values.length; k += 2) {
      const [from = 0, to = 0] = distances.slice(k, k + 2);
      const [first = 0, second = 0] = values.slice(k, k + 2);
      integral += ((to - from) * Math.abs(first + second)) / 2;
      length += to - from;
    }
  return integral / length;
}

/** The ends of an axis that leaves out the peaks at a contour's edges and corners. Undefined if it has none. */
function spanWithoutPeaks(curves: DensityCurve[]): Span | undefined {
  const [low, high] = spanOf(
    { label: "", include: [0] },
    curves.flatMap(({ values }) => values),
  );
  const end = roundUp(MAX_OVER_MEAN * meanOf(curves));
  if (!(Math.max(-low, high) > MIN_CUT_PEAK * end)) return undefined;
  return [Math.max(low, -end), Math.min(high, end)];
}

export function DensityPlot(): JSX.Element | null {
  const moments = description.value?.moments;
  if (!moments) return null;
  const isOnWires = moments.elements === "wires";
  const isCharge = description.value?.quantities.includes("u");
  const factor = isOnWires ? MILLIAMPERES_IN_AMPERE : 1;
  const ofPanes = byPane(factor);
  const series = ofPanes.length > 1 ? ofPanes : byCurve(moments, factor);
  if (moments.curves.some(({ exact }) => exact.length > 0)) {
    const points = joined(moments.curves, "exact", factor);
    series.push({ name: "Mie series", points, style: "dashed", colour: INK });
  }
  const { name } = measures(loaded.value?.scene.unit).length;
  const ofCurrent = isOnWires ? "|I| (mA)" : "Surface current |J|";
  const span = isOnWires ? undefined : spanWithoutPeaks(moments.curves);
  return (
    <div class="stack-holder">
      <Chart
        title={FIGURES.current.title}
        x={{
          label: name.replace("Distance", `Distance along the ${isOnWires ? "wire" : "contour"}`),
        }}
        y={{
          label: isCharge ? quantityLabel("charge") : ofCurrent,
          include: [0],
          ...(span && { span }),
        }}
        series={series}
        isNamedByTitle
      />
      {span && <p class="hint">The highest peaks run off the scale.</p>}
    </div>
  );
}

export function PatternPlot(): JSX.Element | null {
  const antenna = description.value?.moments?.antenna;
  if (antenna?.state !== "ready") return null;
  const { pattern, gain } = antenna.value;
  const rim = 5 * Math.ceil(gain / 5);
  const cuts = (["xy", "xz", "yz"] as const).map((plane, colour) => ({
    name: `${plane}: ${plane[0]} at 0°`,
    colour,
    values: pattern[plane],
  }));
  return (
    <Polar
      title={FIGURES.pattern.title}
      label="Gain (dBi)"
      patterns={cuts}
      radii={{ centre: rim - PATTERN_DEPTH, rim, rings: [rim, rim - 10, rim - 20] }}
    />
  );
}
