/** The convergence plot. */

import type { JSX } from "preact";
import { Chart } from "../charts/Chart";
import type { Point, Scales, Series } from "../charts/Marks";
import type { Level } from "../generated/types";
import { type Curve, paneOfCurve, refine } from "../run/curves";
import { description } from "../run/engine";
import { brief, signed } from "../ui/format";
import { ExtrapolationPlot } from "./Extrapolation";
import { Missing, NoCurves, Remarks } from "./StudyNotes";
import {
  against,
  basisOf,
  colourOfCurve,
  featured,
  pointsAt,
  seriesOf,
  shown,
  shownError,
  trackedBy,
  xAxis,
} from "./shownCurves";

/** A fitted order below this is no convergence: halving h takes less than a sixth off the error. */
const MIN_CONVERGING_ORDER = 0.25;

/** Whether a finished study does not converge, for a reason that its notes give. No order is then expected of it. */
function stalls({ order, seconds, notes }: Curve): boolean {
  return (
    seconds !== undefined && order !== null && order < MIN_CONVERGING_ORDER && notes.length > 0
  );
}

/** How many of a curve's coarsest levels are left out of its fitted order. */
function countLeftOut({ levels }: Curve): number {
  return refine.value === "adapt" ? 0 : levels.findLastIndex((level) => level.left_out) + 1;
}

function pointsOf(curve: Curve): Point[] {
  return pointsAt(curve, (level) => shownError(curve, level));
}

interface Triangle {
  from: { x: number; y: number };
  to: { x: number; y: number };
  slope: number;
}

/** The ends of a line of the expected slope, just under the curve's last stretch. */
function slopeTriangle(curve: Curve | undefined): Triangle | undefined {
  if (!curve || stalls(curve)) return undefined;
  const points = pointsOf(curve).flatMap(([x, y]) => (x && y ? [{ x, y }] : []));
  const finer = points.at(-1);
  // One round is too short a stretch.
  const coarser =
    curve.refine === "adapt" ? points.findLast(({ x }) => x < (finer?.x ?? 0) / 3) : points.at(-2);

  const dimensions = description.value?.dimension ?? 2;
  const perUnknown = curve.refine === "h" || curve.refine === "adapt" ? -1 / dimensions : 0;
  const slope =
    (curve.expectedOrder ?? 0) * { size: 1, unknowns: perUnknown, seconds: 0 }[against.value];
  if (!coarser || !finer || !slope) return undefined;

  const rise = (coarser.x / finer.x) ** slope;
  const y = Math.min(finer.y, coarser.y / rise) / 1.8;
  return { from: { x: finer.x, y }, to: { x: coarser.x, y: y * rise }, slope };
}

function drawTriangle({ from, to, slope }: Triangle, { x, y, font, ink }: Scales): JSX.Element {
  const x0 = x(from.x);
  const y0 = y(from.y);
  const x1 = x(to.x);
  const y1 = y(to.y);
  return (
    <g class="slope">
      <path
        d={`M${x0} ${y0}H${x1}V${y1}Z`}
        fill={ink}
        fill-opacity="0.07"
        stroke={ink}
        stroke-opacity="0.7"
      />
      <text
        x={x1 + Math.sign(x1 - x0) * 0.3 * font}
        y={(y0 + y1) / 2 + 0.35 * font}
        text-anchor={x1 > x0 ? "start" : "end"}
      >
        {brief(Math.abs(slope), 2)}
      </text>
    </g>
  );
}

/**
 * The slope of the error estimate against the unknowns, on logarithmic axes. For uniform meshes it is
 * taken between the last two levels.
 */
function slopeOf({ refine: varied, order, levels }: Curve): number | null {
  if (varied === "adapt") return order === null ? null : -order / 2;
  const [coarse, fine] = levels.slice(-2);
  if (!coarse?.estimate || !fine?.estimate || !coarse.unknowns) return null;
  return Math.log(fine.estimate / coarse.estimate) / Math.log(fine.unknowns / coarse.unknowns);
}

/** What a curve's slope is, in a few words. */
function slopeWords(curve: Curve): string {
  const { order, factor } = curve;
  if (refine.value === "adapt") {
    const slope = slopeOf(curve);
    return slope === null ? "" : `: slope ${signed(slope, 2)}`;
  }
  if (factor !== null) return `: ÷ ${brief(factor, 2)} a degree`;
  return order === null ? "" : `: order ${order.toFixed(2)}`;
}

export function errorName(curve: Curve): string {
  if (refine.value === "adapt") return "Estimate";
  return curve.levels.some((level) => level.difference != null) ? "Difference" : "Error";
}

interface Result {
  before: string;
  value: number | null;
  write(value: number): string;
  after?: string;
  expected?: number | null;
}

function resultOf(curve: Curve): Result {
  const { order, factor, expectedOrder } = curve;
  if (refine.value === "adapt") {
    const expected = curve.refine === "adapt" && expectedOrder ? -expectedOrder / 2 : null;
    return {
      before: "Slope ",
      value: slopeOf(curve),
      write: (value) => signed(value, 2),
      expected,
    };
  }
  if (factor !== null)
    return {
      before: "Error ÷ ",
      value: factor,
      write: (value) => brief(value, 2),
      after: " a degree",
    };
  return {
    before: "Order ",
    value: order,
    write: (value) => value.toFixed(2),
    expected: expectedOrder,
  };
}

function Finding({ curve }: { curve: Curve }): JSX.Element | null {
  const { before, value, write, after, expected } = resultOf(curve);
  if (value === null) return null;
  const fitted = countLeftOut(curve) > 0 ? "fitted to the solid points" : "fitted";
  const ofTheory = expected ? `; ${brief(expected)} expected` : "";
  return (
    <p class={paneOfCurve(curve) < 0 ? "finding unsettled" : "finding"} role="status">
      {before}
      <data value={value}>{write(value)}</data>
      {after}
      <small>{basisOf(curve, fitted, stalls(curve) ? "; refining does not help" : ofTheory)}</small>
    </p>
  );
}

/** The true error beside an adaptive curve's estimate, if the exact solution is known. */
function trueError(curve: Curve): Series[] {
  const error = ({ estimate, effectivity }: Level): number | undefined =>
    estimate && effectivity ? estimate / effectivity : undefined;
  if (curve.refine !== "adapt" || !curve.levels.some(error)) return [];
  const points = pointsAt(curve, error);
  return [{ name: "Its true error", points, style: "dashed", colour: colourOfCurve(curve) }];
}

function Plot(): JSX.Element {
  const curve = featured.value;
  if (!curve) return <NoCurves />;
  const tracked = trackedBy(curve);
  if (tracked) return <ExtrapolationPlot curve={curve} tracked={tracked} />;

  const isAdapting = refine.value === "adapt";
  const guided = curve.byHand ? shown.value.findLast((other) => !other.byHand) : curve;
  const triangle = isAdapting && curve.refine !== "adapt" ? undefined : slopeTriangle(guided);
  const yLabel = isAdapting
    ? "Estimated error in H1"
    : [...new Set(shown.value.map(errorName))].join(" or ");
  const series = shown.value.flatMap((other) => [
    { ...seriesOf(other, pointsOf(other), slopeWords(other)), leftOut: countLeftOut(other) },
    ...(other === curve ? trueError(other) : []),
  ]);
  return (
    <>
      <Finding curve={curve} />
      <Chart
        title="Convergence"
        x={xAxis()}
        y={{ label: yLabel, log: true, include: triangle ? [triangle.from.y] : [] }}
        series={series}
        height={14}
        decorate={triangle && ((scales) => drawTriangle(triangle, scales))}
      />
      {paneOfCurve(curve) >= 0 && <Remarks notes={curve.notes} />}
    </>
  );
}

export function Convergence(): JSX.Element {
  return (
    <>
      <Plot />
      <Missing />
    </>
  );
}
