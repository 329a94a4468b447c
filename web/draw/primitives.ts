/** The geometry of the shapes that can be drawn. */

import type { ShapeSpec } from "../generated/types";
import type { Pair } from "../view/snapping";

export type Primitive = Extract<ShapeSpec, { shape: "rectangle" | "disc" | "ellipse" | "polygon" }>;

export interface Corners {
  min: Pair;
  max: Pair;
}

export function isPrimitive(shape: ShapeSpec): shape is Primitive {
  return ["rectangle", "disc", "ellipse", "polygon"].includes(shape.shape);
}

/** The box that has these as opposite corners, unless it has no area. */
export function spanning([ax, ay]: Pair, [bx, by]: Pair): Corners | undefined {
  if (ax === bx || ay === by) return undefined;
  return { min: [Math.min(ax, bx), Math.min(ay, by)], max: [Math.max(ax, bx), Math.max(ay, by)] };
}

export function midpoint([a, b]: [Pair, Pair]): Pair {
  return [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
}

export function cornersOf(primitive: Exclude<Primitive, { centre: unknown }>): Pair[] {
  if (primitive.shape === "polygon") return primitive.points;
  const { min, max } = primitive;
  return [min, [max[0], min[1]], max, [min[0], max[1]]];
}

/** The point of a disc's or an ellipse's rim at an angle from its first radius. */
export function onRim(primitive: Extract<Primitive, { centre: unknown }>, angle: number): Pair {
  const [a, b] =
    primitive.shape === "disc" ? [primitive.radius, primitive.radius] : primitive.radii;
  const turn = primitive.shape === "disc" ? 0 : (primitive.angle * Math.PI) / 180;
  const along = a * Math.cos(angle);
  const across = b * Math.sin(angle);
  return [
    primitive.centre[0] + along * Math.cos(turn) - across * Math.sin(turn),
    primitive.centre[1] + along * Math.sin(turn) + across * Math.cos(turn),
  ];
}

export function outlineOf(primitive: Primitive): Pair[] {
  if (!("centre" in primitive)) return cornersOf(primitive);
  return Array.from({ length: 96 }, (_, k) => onRim(primitive, (k * Math.PI) / 48));
}

export function sidesOf(points: Pair[]): [Pair, Pair][] {
  return points.map((point, k) => [point, points[(k + 1) % points.length] ?? point]);
}

export function contains(primitive: Primitive, [x, y]: Pair): boolean {
  const crosses = ([a, b]: [Pair, Pair]): boolean =>
    a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]);
  return sidesOf(outlineOf(primitive)).filter(crosses).length % 2 === 1;
}
