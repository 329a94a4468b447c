/** The curves of sweeps: lines from the frequency domain, dots from one pulse, and dashes for theory. */

import type { Axis } from "../charts/axes";
import type { Point, Series } from "../charts/Marks";
import { INK } from "../charts/palette";
import type { SweepPoint } from "../generated/types";
import { isOld, portCount, pulseSweeps, type Sweep, sweeps } from "../run/sweep";
import { allPanes } from "../scene/panes";
import { drivenPort } from "../scene/sources";
import { scene } from "../scene/store";

/** The plot goes no lower than this many decibels, unless a whole curve does. */
const MIN_DECIBELS = -60;

/** One quantity of a sweep, and what theory says of it. */
interface Quantity {
  name: string;
  of(point: SweepPoint): number | null | undefined;
  exact(point: SweepPoint): number | null | undefined;
}

export function allSweeps(): Sweep[] {
  return [...sweeps.value, ...pulseSweeps.value];
}

export function columnOf(sweep: Sweep): number {
  return Math.min(drivenPort(scene.value), portCount(sweep) - 1);
}

function inDecibels(magnitude: number | null | undefined): number | null {
  return magnitude ? 20 * Math.log10(magnitude) : null;
}

function quantitiesOf(sweep: Sweep): Quantity[] {
  const scattered = (
    name: string,
    key: "reflectance" | "transmittance" | "backscatter",
  ): Quantity => ({
    name,
    of: (point) => point[key],
    exact: (point) => point.exact?.[key],
  });
  if (sweep.kind.of === "power")
    return [scattered("Reflectance", "reflectance"), scattered("Transmittance", "transmittance")];
  if (sweep.kind.of === "backscatter") return [scattered("Backscatter", "backscatter")];
  const [count, column] = [sweep.kind.count, columnOf(sweep)];
  return Array.from({ length: count }, (_, row) => ({
    name: `S${row + 1}${count > 9 ? "," : ""}${column + 1}`,
    of: ({ s }) => inDecibels(Math.hypot(...(s?.[row]?.[column] ?? []))),
    exact: ({ exact }) => inDecibels(exact?.reflection),
  }));
}

function hasPanes(): boolean {
  return allSweeps().some(({ pane }) => pane > 0);
}

/** The name of the curve of a sweep's quantity, by that quantity's index. */
export function nameOf(sweep: Sweep, row: number): string {
  const parts = [
    quantitiesOf(sweep)[row]?.name,
    hasPanes() && `pane ${sweep.pane + 1}`,
    sweep.isInTime && "one pulse",
  ];
  return parts.filter(Boolean).join(", ") + (isOld(sweep) ? " (old)" : "");
}

/** With several panes a pane's curves take its colour, and dashes tell two quantities apart. More need more colours. */
export function paintOf(sweep: Sweep, row: number): Pick<Series, "style"> & { colour: number } {
  const count = quantitiesOf(sweep).length;
  const isByPane = hasPanes() && count <= 2;
  const colour = isByPane ? sweep.pane : sweep.pane * count + row;
  if (sweep.isInTime) return { colour, style: "dots" };
  return { colour, style: isByPane && row !== Math.max(columnOf(sweep), 0) ? "dashed" : "line" };
}

/** Every sweep's curves, and the exact ones. `across` gives a point's place along the plot. */
export function sweepSeries(across: (point: SweepPoint) => number | null | undefined): Series[] {
  const curve = ({ points }: Sweep, value: Quantity["of"]): Point[] =>
    points.flatMap((point): Point[] => {
      const place = across(point);
      return typeof place === "number" ? [[place, value(point) ?? null]] : [];
    });
  const found = allSweeps().flatMap((sweep) =>
    quantitiesOf(sweep).map(
      ({ of }, row): Series => ({
        name: nameOf(sweep, row),
        points: curve(sweep, of),
        ...paintOf(sweep, row),
        isFaint: isOld(sweep),
      }),
    ),
  );
  // Panes that differ only in method have one exact curve between them.
  const exact = new Map<string, Series>();
  for (const sweep of allSweeps().filter(({ seconds }) => seconds !== undefined))
    for (const quantity of quantitiesOf(sweep)) {
      const points = curve(sweep, quantity.exact);
      const key = points.map(([, value]) => value?.toPrecision(6)).join();
      if (exact.has(key) || points.every(([, value]) => value === null)) continue;
      const isOwn = sweep.kind.of === "ports" && allPanes(scene.value).length > 1;
      const name = `${quantity.name}, ${isOwn ? `pane ${sweep.pane + 1}, ` : ""}exact`;
      exact.set(key, { name, points, colour: INK, style: "dashed", isFaint: isOld(sweep) });
    }
  return [...found, ...exact.values()];
}

/** The resistance and the reactance of every sweep of an antenna. */
export function impedanceSeries(across: (point: SweepPoint) => number): Series[] {
  return sweeps.value.flatMap((sweep) =>
    ["Resistance R", "Reactance X"].map(
      (name, part): Series => ({
        name: `${name}${hasPanes() ? `, pane ${sweep.pane + 1}` : ""}${isOld(sweep) ? " (old)" : ""}`,
        points: sweep.points.map((point) => [across(point), point.input_impedance?.[part] ?? null]),
        colour: hasPanes() ? sweep.pane : part,
        style: hasPanes() && part === 1 ? "dashed" : "line",
        isFaint: isOld(sweep),
      }),
    ),
  );
}

/** The upright axis that suits a sweep's kind and its curves. */
export function levelAxis({ kind }: Sweep, series: Series[]): Axis {
  const levels = series.map(({ points }) => points.flatMap(([, level]) => level ?? []));
  if (kind.of === "backscatter") return { label: "RCS / λ (dB)" };
  if (kind.of === "power")
    return { label: "Share of the power", span: [0, Math.max(1, ...levels.flat())] };
  const lowestPeak = Math.min(
    0,
    ...levels.flatMap((curve) => (curve.length ? Math.max(...curve) : [])),
  );
  const least = Math.max(
    Math.min(-10, ...levels.flat()),
    Math.min(MIN_DECIBELS, lowestPeak - 20),
    -300,
  );
  const label = kind.of === "feeds" ? "Magnitude for 50 Ω (dB)" : "Magnitude (dB)";
  return { label, span: [10 * Math.floor(least / 10), 0] };
}
