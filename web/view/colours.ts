/** The colour maps, which the field, its colour bar and exported pictures all take from here. */

import { rgb } from "d3-color";
import { interpolateRdBu, interpolateViridis } from "d3-scale-chromatic";

/** The number of colours in each map. It is odd, so that zero has a colour of its own. */
const SHADES = 255;

/** The colour a share of the way along the scale, from its bottom. */
export function shade(isSigned: boolean, share: number): string {
  return isSigned ? interpolateRdBu(1 - share) : interpolateViridis(share);
}

/** RGBA for the sequential map, then for the diverging one. */
export const colourTable = Uint8Array.from(
  [false, true].flatMap((isSigned) =>
    Array.from({ length: SHADES }, (_, k) => rgb(shade(isSigned, k / (SHADES - 1)))).flatMap(
      ({ r, g, b }) => [r, g, b, 255],
    ),
  ),
);

export function tableColour(isSigned: boolean, share: number): Uint8Array {
  const at =
    4 * (Math.round(Math.min(Math.max(share, 0), 1) * (SHADES - 1)) + (isSigned ? SHADES : 0));
  return colourTable.subarray(at, at + 4);
}

export function gradientStops(isSigned: boolean): string[] {
  return Array.from({ length: 41 }, (_, k) => shade(isSigned, k / 40));
}

export interface Theme {
  background: string;
  ink: string;
}

export function stageTheme(isDark: boolean): Theme {
  return isDark
    ? { background: "#0e1319", ink: "#e8edf3" }
    : { background: "#e9edf2", ink: "#16202c" };
}

export function channels(colour: string, opacity = 1): number[] {
  const { r, g, b } = rgb(colour);
  return [r / 255, g / 255, b / 255, opacity];
}

/** The colour of a value from -1 to 1. NaN is transparent. */
export function signedColour(value: number): ArrayLike<number> {
  return Number.isNaN(value) ? [0, 0, 0, 0] : tableColour(true, 0.5 + value / 2);
}

/** The diverging map from its bottom to its top, with each colour's RGBA as one number. */
export const signedShades = new Uint32Array(colourTable.buffer, 4 * SHADES, SHADES);
