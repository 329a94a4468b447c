/** Outlines and arrows, as the renderer's strokes. */

import type { LineKind, Lines } from "../generated/types";
import { along, type Vector } from "./camera";
import { channels, type Theme } from "./colours";

/** An arrow under this share of the longest would be about a pixel long, and is left out. */
const MIN_ARROW_SIZE = 0.03;

/** A diagram of more strokes than this is drawn fainter, as its bars would hide the field. */
const MAX_OPAQUE_STROKES = 150;
/** How much wider than a line its edging is. */
const EDGING = 2;

export const PMC_COLOUR = "#0f9d8a";
export const OPEN_COLOUR = "#e09a1b";
export const PERIODIC_COLOUR = "#8f6bff";
export const TOTAL_FIELD_COLOUR = "#1f9d3a";
/** Neither colour map has anything like this, so it shows against any field. */
const MAGENTA = "#ff33d9";
const PATTERN_COLOUR = "#d9730d";

interface Style {
  width: number;
  /** RGBA. */
  colour: number[];
}

interface End {
  at: Vector;
  width: number;
}

interface Stroke {
  from: End;
  to: End;
  colour: number[];
  isOnTop: boolean;
}

/** Packs a stroke's ends, colour and on-top flag for the renderer. */
function packed({ from, to, colour, isOnTop }: Stroke): number[] {
  return [...from.at, from.width, ...to.at, to.width, ...colour, Number(isOnTop)];
}

function vectorAt(numbers: Float64Array, start: number): Vector {
  return [...numbers.subarray(start, start + 3)] as Vector;
}

function styles({ ink }: Theme): Record<LineKind, Style> {
  return {
    pec: { width: 3, colour: channels(ink) },
    pmc: { width: 3, colour: channels(PMC_COLOUR) },
    absorbing: { width: 2.5, colour: channels(OPEN_COLOUR) },
    periodic: { width: 2.5, colour: channels(PERIODIC_COLOUR) },
    interface: { width: 1.8, colour: channels("#16202c", 0.9) },
    pml: { width: 1, colour: channels("#16202c", 0.6) },
    "total-field": { width: 2, colour: channels(TOTAL_FIELD_COLOUR) },
    ridge: { width: 1.5, colour: channels(ink, 0.9) },
    marked: { width: 2, colour: channels(MAGENTA) },
    facet: { width: 1, colour: channels(ink, 0.14) },
    segment: { width: 1.2, colour: channels("#16202c") },
    density: { width: 1.3, colour: channels(MAGENTA) },
    ground: { width: 1, colour: channels(ink, 0.3) },
    pattern: { width: 1, colour: channels(PATTERN_COLOUR, 0.65) },
  };
}

/**
 * The lines in the order that they are drawn. A contour that carries a current is what its picture is of, so it
 * lies over the current's diagram, and is edged with the background's colour to show against any field.
 */
function layered(lines: Lines[], theme: Theme): (Style & Pick<Lines, "ends">)[] {
  const styled = ({ kind, ends }: Lines) => ({ ...styles(theme)[kind], ends });
  const diagrams = lines.filter(({ kind }) => kind === "density");
  if (diagrams.length === 0) return lines.map(styled);
  const edgings = lines
    .filter(({ kind }) => kind === "pec")
    .map(styled)
    .map((line) => ({ ...line, width: line.width + EDGING, colour: channels(theme.background) }));
  const others = lines.filter(({ kind }) => kind !== "density");
  const bars = diagrams.map((line) => {
    const opacity = Math.min(Math.max(MAX_OPAQUE_STROKES / (line.ends.length / 6), 0.12), 1);
    return { ...styled(line), colour: channels(MAGENTA, opacity) };
  });
  return [...bars, ...edgings, ...others.map(styled)];
}

export function outlineStrokes(lines: Lines[], theme: Theme, anchor: Vector): Float32Array {
  const numbers: number[] = [];
  for (const { width, colour, ends } of layered(lines, theme)) {
    for (let k = 0; k < ends.length; k += 6) {
      const from = { at: along(vectorAt(ends, k), anchor, -1), width };
      const to = { at: along(vectorAt(ends, k + 3), anchor, -1), width };
      numbers.push(...packed({ from, to, colour, isOnTop: false }));
    }
  }
  return Float32Array.from(numbers);
}

/** Arrows centred on their points. A vector of length 1 / `gain` or more gets one `longest` long. */
export function arrowStrokes(
  arrows: Float64Array,
  anchor: Vector,
  gain: number,
  longest: number,
  onDark: boolean,
): Float32Array {
  const colour = channels(onDark ? "#ffffff" : "#10161f", 0.9);
  const numbers: number[] = [];
  for (let k = 0; k < arrows.length; k += 6) {
    const middle = along(vectorAt(arrows, k), anchor, -1);
    const vector = vectorAt(arrows, k + 3);
    const size = Math.min(Math.hypot(...vector) * gain, 1);
    if (!(size > MIN_ARROW_SIZE)) continue;

    const end = (share: number, width: number): End => ({
      at: along(middle, vector, (share * size * longest) / Math.hypot(...vector)),
      width,
    });
    const shaft = 0.8 + 0.8 * size;
    const head = 2.5 + 5.5 * size;
    numbers.push(
      ...packed({ from: end(-0.5, shaft), to: end(0.12, shaft), colour, isOnTop: true }),
    );
    numbers.push(...packed({ from: end(0.1, head), to: end(0.5, 0), colour, isOnTop: true }));
  }
  return Float32Array.from(numbers);
}
