/** Where an axis ends, and where its ticks fall. */

import { scaleLinear } from "d3-scale";
import { brief, power } from "../ui/format";

export interface Axis {
  label: string;
  log?: boolean;
  /** Values that the axis must reach, besides the data's. */
  include?: number[];
  /** Its exact ends, whatever the data. */
  span?: [number, number];
}

export function spanOf(axis: Axis, data: (number | null)[]): [number, number] {
  if (axis.span) return axis.span;
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const value of [...data, ...(axis.include ?? [])]) {
    if (value !== null && Number.isFinite(value) && (!axis.log || value > 0))
      [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  if (low > high) return axis.log ? [0.1, 1] : [0, 1];
  if (axis.log) return [low / 1.3, high * 1.3];
  return low === high ? [low, low + (Math.abs(low) || 1)] : [low, high];
}

export function ticksOf(
  axis: Axis,
  [low, high]: [number, number],
  count: number,
): [number, string][] {
  if (!axis.log)
    return scaleLinear([low, high], [0, 1])
      .ticks(count)
      .map((value) => [value, brief(value, 4)]);
  const [first, decades] = [Math.floor(Math.log10(low)), Math.log10(high / low)];
  const every = Math.ceil(decades / (count + 1));
  const all = Array.from({ length: Math.ceil(decades) + 2 }, (_, k) => first + k).filter(
    (exponent) => exponent % every === 0,
  );
  const ticks = all.flatMap((exponent) =>
    (decades < 1.7 ? [1, 2, 5] : [1]).map((m): [number, string] => [
      m * 10 ** exponent,
      decades < 1.7 ? brief(m * 10 ** exponent) : power(exponent),
    ]),
  );
  return ticks.filter(([value]) => value >= low && value <= high);
}
