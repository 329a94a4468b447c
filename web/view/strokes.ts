/** Outlines and arrows, as the renderer's strokes. */

import { along, type Vector } from "./camera";
import { channels, type Theme } from "./colours";

export const PMC_COLOUR = "#0f9d8a";
export const OPEN_COLOUR = "#e09a1b";

/** By the kinds that the lab gives its lines: a width, then RGBA. */
function styles({ ink }: Theme): number[][] {
  return [
    [3, ...channels(ink)],
    [3, ...channels(PMC_COLOUR)],
    [2.5, ...channels(OPEN_COLOUR)],
    [1.8, ...channels("#16202c", 0.9)],
    [1, ...channels("#16202c", 0.6)],
    [1.5, ...channels(ink, 0.9)],
    [1, ...channels(ink, 0.14)],
  ];
}

export function outlineStrokes(lines: Float32Array, theme: Theme): Float32Array {
  const byKind = styles(theme);
  const strokes = new Float32Array((lines.length / 7) * 13);
  for (let k = 0; k < lines.length / 7; k++) {
    const [width = 1, ...colour] = byKind[lines[7 * k + 6] ?? 0] ?? [];
    strokes.set(
      [
        ...lines.subarray(7 * k, 7 * k + 3),
        width,
        ...lines.subarray(7 * k + 3, 7 * k + 6),
        width,
        ...colour,
      ],
      13 * k,
    );
  }
  return strokes;
}

/** Arrows centred on their points. A vector of length 1 / `gain` or more gets one `longest` long. */
export function arrowStrokes(
  arrows: Float32Array,
  gain: number,
  longest: number,
  onDark: boolean,
): Float32Array {
  const colour = channels(onDark ? "#ffffff" : "#10161f", 0.9);
  const strokes: number[] = [];
  for (let k = 0; k < arrows.length; k += 6) {
    const [at, vector] = [k, k + 3].map((start) => [...arrows.subarray(start, start + 3)]) as [
      Vector,
      Vector,
    ];
    const size = Math.min(Math.hypot(...vector) * gain, 1);
    if (!(size > 0.03)) continue;
    const point = (share: number): Vector =>
      along(at, vector, (share * size * longest) / Math.hypot(...vector));
    const [shaft, head] = [0.8 + 0.8 * size, 2.5 + 5.5 * size];
    strokes.push(
      ...point(-0.5),
      shaft,
      ...point(0.12),
      shaft,
      ...colour,
      1,
      ...point(0.1),
      head,
      ...point(0.5),
      0,
      ...colour,
      1,
    );
  }
  return Float32Array.from(strokes);
}
