/**
 * The GPU's numbers have seven digits, too few to tell apart the cells at an adapted corner. So in a close
 * view, places are measured from an anchor nearby before they are rounded.
 */

import type { Drawing } from "../generated/types";
import type { Vector } from "./camera";

/** The numbers in a vertex: x, y, z, its node, its cell, its flags, and its place in the cell. */
export const VERTEX = 8;
const FLAGS = 5;
const MARKED = 32;

/** The x and y of a vertex, in full. */
export function placeOf({ vertices, remainders }: Drawing, vertex: number): Vector {
  const whole = (axis: number): number =>
    (vertices[VERTEX * vertex + axis] ?? 0) + (remainders?.[2 * vertex + axis] ?? 0);
  return [whole(0), whole(1), 0];
}

/** A drawing's vertices from the anchor, with its marked cells lit or not. */
export function anchored(drawing: Drawing, anchor: Vector, showsMarks: boolean): Float32Array {
  const hasMarksToHide = !showsMarks && drawing.lines.some(({ kind }) => kind === "marked");
  if (!hasMarksToHide && anchor.every((length) => length === 0)) return drawing.vertices;

  const vertices = drawing.vertices.slice();
  for (let start = 0; start < vertices.length; start += VERTEX) {
    const [x, y] = placeOf(drawing, start / VERTEX);
    vertices[start] = x - anchor[0];
    vertices[start + 1] = y - anchor[1];
    if (hasMarksToHide) vertices[start + FLAGS] = (vertices[start + FLAGS] ?? 0) & ~MARKED;
  }
  return vertices;
}
