/** Where an axis ends, and where its ticks fall. */

import { scaleLinear } from "d3-scale";
import { brief, power } from "../ui/format";

export type Span = [low: number, high: number];

interface Tick {
  value: number;
  text: string;
}

export interface Axis {
  label: string;
  log?: boolean;
  /** Whether only whole numbers mean anything. */
  isWhole?: boolean;
  /** Whether a logarithmic axis is marked 2, 5, 10 even over a few decades. */
  isCounted?: boolean;
  /** Values that the axis must reach, besides the data's. */
  include?: number[];
  /** The axis's exact ends, whatever the data. */
  span?: Span;
}

export function spanOf(axis: Axis, data: (number | null)[]): Span {
  if (axis.span) return axis.span;
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  for (const value of [...data, ...(axis.include ?? [])]) {
    if (value !== null && Number.isFinite(value) && (!axis.log || value > 0)) {
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
  }

  if (low > high) return axis.log ? [0.1, 1] : [0, 1];
  const margin = Math.max(1.3, (high / low) ** 0.04);
  if (axis.log) return [low / margin, high * margin];
  if (axis.isWhole) return [low - 0.3, high + 0.3];
  return low === high ? [low, low + (Math.abs(low) || 1)] : [low, high];
}

export function ticksOf(axis: Axis, [low, high]: Span, count: number): Tick[] {
  // A narrow axis far from zero needs more digits.
  const digits = Math.min(
    Math.max(2 + Math.ceil(Math.log10(Math.max(-low, high) / (high - low))), 4),
    15,
  );
  // An end that round-off has moved just past a round number keeps that number's tick.
  const slack = 1e-9 * (high - low);
  if (!axis.log)
    return scaleLinear([low - slack, high + slack], [0, 1])
      .ticks(axis.isWhole ? Math.max(count, 8) : count)
      .filter((value) => !axis.isWhole || Number.isInteger(value))
      .map((value) => ({ value, text: brief(value, digits || 4) }));

  const first = Math.floor(Math.log10(low));
  const decades = Math.log10(high / low);
  const every = Math.ceil(decades / (count + 1));
  const all = Array.from({ length: Math.ceil(decades) + 2 }, (_, k) => first + k).filter(
    (exponent) => exponent % every === 0,
  );
  const ticks = all.flatMap((exponent): Tick[] => {
    const decade = 10 ** exponent;
    if (decades >= (axis.isCounted ? 2.7 : 1.7)) return [{ value: decade, text: power(exponent) }];
    return (decades < 0.7 ? [1, 1.5, 2, 3, 5, 7] : [1, 2, 5]).map((m) => ({
      value: m * decade,
      text: brief(m * decade),
    }));
  });
  return ticks.filter(({ value }) => value >= low && value <= high);
}

/** Leaves out each tick that comes within `gap` pixels of the last one kept. */
export function apart(ticks: Tick[], pixelOf: (value: number) => number, gap: number): Tick[] {
  const kept: Tick[] = [];
  for (const tick of ticks) {
    const last = kept.at(-1);
    if (!last || Math.abs(pixelOf(tick.value) - pixelOf(last.value)) >= gap) kept.push(tick);
  }
  return kept;
}

/** In a very low or very thin plot, an axis grows to no more than this many times the longer span. */
const MAX_WIDENING = 2.2;

/** Widens one span so that both axes have the same scale, unless that would shrink the data to a speck. */
export function equalScales(xs: Span, ys: Span, width: number, height: number): [Span, Span] {
  const lengths = [xs[1] - xs[0], ys[1] - ys[0]] as const;
  const unit = Math.max(lengths[0] / width, lengths[1] / height);
  const widen = ([low, high]: Span, pixels: number): Span => {
    const length = Math.min(unit * pixels, MAX_WIDENING * Math.max(...lengths));
    return [(low + high - length) / 2, (low + high + length) / 2];
  };
  return [widen(xs, width), widen(ys, height)];
}
