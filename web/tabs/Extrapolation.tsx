/** One quantity through a study's levels, and its extrapolated value. */

import type { JSX } from "preact";
import { Chart } from "../charts/Chart";
import type { Point, Series } from "../charts/Marks";
import { INK } from "../charts/palette";
import type { Extrapolation, Measure, Tracked } from "../generated/types";
import { lengthUnit } from "../panel/UnitChoice";
import { type Curve, paneOfCurve } from "../run/curves";
import { description } from "../run/engine";
import { scene } from "../scene/store";
import { brief, withErrorBar } from "../ui/format";
import { resonanceMeasure } from "./resonance";
import { Remarks } from "./StudyNotes";
import { basisOf, pointsAt, seriesOf, shown, trackedBy, xAxis } from "./shownCurves";

export const MEASURES: Record<Measure, string> = {
  capacitance: "Capacitance",
  wavenumber: "Wavenumber",
  reflection: "Reflection",
  transmission: "Transmission",
  impedance: "Impedance",
  effective_epsilon: "Effective permittivity",
  inductance: "Inductance",
  odd_impedance: "Odd impedance",
  even_impedance: "Even impedance",
  differential_impedance: "Differential impedance",
  capacitances: "C11",
  mutual_capacitance: "C12",
  input_resistance: "Input resistance",
  input_reactance: "Input reactance",
  gain: "Gain",
  energy: "Energy",
  probe: "Probe 1",
};

interface Showing {
  name: string;
  label: string;
  of(value: number): number;
}

/** How a studied quantity is named and scaled. A resonance is shown as the readouts show it. */
export function showing(measure: Measure): Showing {
  const { unit, view } = scene.value;
  if (measure === "wavenumber") {
    const { symbol, of } = resonanceMeasure(unit, view.squared);
    return { name: symbol, label: symbol, of };
  }
  const name = MEASURES[measure];
  if (measure === "inductance")
    return { name, label: `${name} (nH/m)`, of: (value) => 1e9 * value };
  if (measure === "gain") return { name, label: `${name} (dBi)`, of: (value) => value };
  const units = /(impedance|resistance|reactance)$/.test(measure) ? " (Ω)" : "";
  // In 3D, a capacitance over ε₀ is a length.
  const length = unit && description.value?.dimension === 3 ? ` (${lengthUnit.value})` : "";
  const label = measure.includes("capacitance") ? `${name} over ε₀${length}` : `${name}${units}`;
  return { name, label, of: (value) => value };
}

function extrapolationOf({ limit, of: measure }: Tracked): Extrapolation | undefined {
  if (limit.state !== "ready") return undefined;
  const { of } = showing(measure);
  const { value, uncertainty } = limit.value;
  return { value: of(value), uncertainty: of(value + uncertainty) - of(value) };
}

function Finding({ curve, tracked }: { curve: Curve; tracked: Tracked }): JSX.Element {
  const limit = extrapolationOf(tracked);
  const { order, expected_order: expected } = tracked;
  const orders = order === null ? "" : `order ${order.toFixed(2)}`;
  const how = [
    limit && "extrapolated",
    orders,
    orders && expected && `${brief(expected)} expected`,
  ];
  const isSettled = limit && paneOfCurve(curve) >= 0;
  return (
    <p class={isSettled ? "finding" : "finding unsettled"} role="status">
      {limit ? (
        <data value={limit.value} data-uncertainty={limit.uncertainty}>
          {withErrorBar(limit.value, limit.uncertainty)}
        </data>
      ) : (
        "No extrapolated value"
      )}
      <small>{basisOf(curve, how.filter(Boolean).join("; "))}</small>
    </p>
  );
}

function curveOf(curve: Curve, { of }: Showing): Series {
  const tracked = trackedBy(curve);
  const valueAt = (_: unknown, k: number): number | undefined => {
    const value = tracked?.values[k];
    return value == null ? undefined : of(value);
  };
  const limit = shown.value.length > 1 && tracked && extrapolationOf(tracked);
  const remark = limit ? `: ${withErrorBar(limit.value, limit.uncertainty)}` : "";
  return seriesOf(curve, pointsAt(curve, valueAt), remark);
}

/** The extrapolated value as a line across all the curves, and its error bar as a band. */
function bandOf({ value, uncertainty }: Extrapolation, curves: Series[]): Series[] {
  const xs = curves.flatMap(({ points }) => points.map(([x]) => x)).filter((x) => x > 0);
  const ends = [Math.min(...xs), Math.max(...xs)];
  const across = (y: number): Point[] => ends.map((x) => [x, y]);
  const below = across(value - uncertainty);
  const outline = [...below, ...across(value + uncertainty).toReversed(), ...below.slice(0, 1)];
  return [
    { name: "Extrapolated value", points: across(value), style: "dashed", colour: INK },
    { name: "Error bar", points: outline, style: "region", colour: INK },
  ];
}

export function ExtrapolationPlot({
  curve,
  tracked,
}: {
  curve: Curve;
  tracked: Tracked;
}): JSX.Element {
  const display = showing(tracked.of);
  const curves = shown.value.map((other) => curveOf(other, display));
  const limit = extrapolationOf(tracked);
  return (
    <>
      <Finding curve={curve} tracked={tracked} />
      <Chart
        title="Convergence"
        x={xAxis()}
        y={{ label: display.label }}
        series={[...curves, ...(limit ? bandOf(limit, curves) : [])]}
        height={14}
      />
      {paneOfCurve(curve) >= 0 && <Remarks notes={tracked.notes} />}
    </>
  );
}
