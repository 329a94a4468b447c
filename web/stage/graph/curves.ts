/** A graph's curves, and the legend that names them. */

import { colourOf } from "../../charts/palette";
import type { CurveForm, Curves, FieldCurve } from "../../generated/types";
import { loaded } from "../../run/engine";
import { QUANTITIES } from "../../scene/names";
import { rem } from "../../ui/appearance";
import {
  clipped,
  faded,
  type Graph,
  ink,
  paper,
  type Stroke,
  segments,
  stroke,
  widthOf,
  write,
} from "./pen";

/** Dots that are closer than this many rem are left out. */
const MIN_DOT_SPACING = 0.24;
/** A dot's radius in rem, at most. */
const DOT_RADIUS = 0.24;
/** Pixels further off than this are brought in, as a canvas drops a path that it cannot hold. */
const FAR = 1e6;

const FORMS: Record<CurveForm, string> = {
  steps: ", constant in each cell",
  slopes: ", reconstructed",
  samples: " samples",
  polynomials: "",
};

interface Look {
  line: Stroke;
  dot?: { colour: string; isHollow: boolean };
}

interface Entry extends Look {
  name: string;
  /** The name where there is little room. */
  brief: string;
  points: Float64Array;
  dots?: Float64Array;
}

function entryOf(curve: FieldCurve, colour: string, isOther: boolean): Entry {
  const { quantity, form, points, dots, lag } = curve;
  const brief = QUANTITIES[quantity];
  const hasDots = form === "samples" || loaded.value?.scene.view.unknowns;
  const isHeld = ["ez", "hy", "ex", "u"].includes(quantity);
  const remark = lag > 0 ? ", half a step earlier" : FORMS[form];
  return {
    name: isHeld ? brief + remark : brief,
    brief,
    points,
    dots,
    line: isOther ? { colour: faded(colour, 0.75), width: 1.2 } : { colour, width: 2 },
    ...(hasDots && { dot: { colour, isHollow: isOther } }),
  };
}

/** A pane's curves, from the front to the back. */
export function legendOf({ shown, other, exact }: Curves, pane: number): Entry[] {
  const isSteady = loaded.value?.panes[pane]?.steady;
  const reference = {
    name: isSteady ? "Exact steady state" : "Exact",
    brief: "Exact",
    points: exact,
    line: { colour: ink(0.22), width: 6 },
  };
  return [
    entryOf(shown, colourOf(0), false),
    ...(other ? [entryOf(other, colourOf(1), true)] : []),
    ...(exact.length > 0 ? [reference] : []),
  ];
}

/** Calls `visit` with the pixel of each point, and whether it starts a piece. */
function forEachPoint(
  { x, y }: Graph,
  numbers: Float64Array,
  visit: (px: number, py: number, starts: boolean) => void,
): void {
  let starts = true;
  for (let k = 0; k < numbers.length; k += 2) {
    const value = numbers[k + 1] ?? Number.NaN;
    const isThere = Number.isFinite(value);
    if (isThere) visit(x(numbers[k] ?? 0), Math.min(Math.max(y(value), -FAR), FAR), starts);
    starts = !isThere;
  }
}

function addDot({ context }: Graph, px: number, py: number, radius: number): void {
  context.moveTo(px + radius, py);
  context.arc(px, py, radius, 0, 2 * Math.PI);
}

function fillDots({ context }: Graph, { colour, isHollow }: NonNullable<Look["dot"]>): void {
  context.fillStyle = isHollow ? paper() : colour;
  context.fill();
  if (isHollow) stroke(context, { colour, width: 1.1 });
}

/** The mean distance between a curve's dots, in rem. */
function dotSpacing({ x }: Graph, dots: Float64Array): number {
  return (x(dots.at(-2) ?? 0) - x(dots[0] ?? 0)) / Math.max(dots.length / 2 - 1, 1) / rem.value;
}

/** Drops an entry's dots if they would run together, and otherwise lets them stand out from its line. */
function fitted(graph: Graph, { dot, ...entry }: Entry): Entry {
  if (!dot || !entry.dots || dotSpacing(graph, entry.dots) < MIN_DOT_SPACING) return entry;
  return { ...entry, dot, line: { ...entry.line, width: 0.6 * entry.line.width } };
}

function paintCurve(graph: Graph, { points, dots, line, dot }: Entry): void {
  const { context } = graph;
  context.beginPath();
  forEachPoint(graph, points, (px, py, starts) =>
    starts ? context.moveTo(px, py) : context.lineTo(px, py),
  );
  stroke(context, line);
  if (!dot || !dots) return;
  const radius = Math.min(0.42 * dotSpacing(graph, dots), DOT_RADIUS) * rem.value;
  context.beginPath();
  forEachPoint(graph, dots, (px, py) =>
    addDot(graph, px, py, dot.isHollow ? 0.8 * radius : radius),
  );
  fillDots(graph, dot);
}

/** The legend is one row, above the frame. */
function paintLegend(graph: Graph, entries: Entry[]): void {
  const { context, plot } = graph;
  const [swatch, gap, space] = [1.3 * rem.value, 0.45 * rem.value, 1.1 * rem.value];
  const room = (text: string): number => swatch + gap + widthOf(context, text) + space;
  const fits = entries.reduce((sum, { name }) => sum + room(name), -space) <= plot.width;
  const y = plot.y - 0.9 * rem.value;
  let left = plot.x + 0.2 * rem.value;
  for (const { name, brief, line, dot } of entries) {
    const text = fits ? name : brief;
    if (left + room(text) - space > plot.x + plot.width + rem.value) return;
    segments(
      context,
      [
        [
          [left, y],
          [left + swatch, y],
        ],
      ],
      line,
    );
    if (dot) {
      context.beginPath();
      addDot(graph, left + swatch / 2, y, DOT_RADIUS * rem.value);
      fillDots(graph, dot);
    }
    write(context, text, [left + swatch + gap, y], { align: "left", colour: ink() });
    left += room(text);
  }
}

export function paintCurves(graph: Graph, curves: Curves): void {
  const entries = legendOf(curves, graph.pane).map((entry) => fitted(graph, entry));
  clipped(graph.context, graph.plot, () => {
    for (const entry of entries.toReversed()) paintCurve(graph, entry);
  });
  paintLegend(graph, entries);
}
