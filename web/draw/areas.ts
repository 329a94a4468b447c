/** Which part of the plane each material fills. */

import type { Region, Scene, ShapeSpec } from "../generated/types";
import { valueAt } from "../scene/paths";
import type { Pair } from "../view/snapping";
import { geometry } from "./geometry";
import { contains, isPrimitive, outlineOf } from "./primitives";

export interface Area {
  region: Region;
  shape: ShapeSpec;
}

/** How many places along each side of a shape's box are tried for its label. */
const TRIALS = 15;

function withParts(shape: ShapeSpec): ShapeSpec[] {
  return "of" in shape ? [shape, ...shape.of.flatMap(withParts)] : [shape];
}

/**
 * The shape that each region fills, bottom region first. A group of an imported mesh has none, and is
 * left out.
 */
export function areasOf(scene: Scene): Area[] {
  return scene.regions.flatMap((region): Area[] => {
    const { where } = region;
    if (typeof where !== "string") return [{ region, shape: where }];
    const path = geometry.value?.named_regions.find(({ name }) => name === where)?.path;
    const shape = path && (valueAt(scene, path) as ShapeSpec | undefined);
    return shape ? [{ region, shape }] : [];
  });
}

export function covers(shape: ShapeSpec, point: Pair): boolean {
  if (!("of" in shape)) return isPrimitive(shape) && contains(shape, point);
  const [first = false, ...rest] = shape.of.map((part) => covers(part, point));
  switch (shape.shape) {
    case "union":
      return first || rest.includes(true);
    case "difference":
      return first && !rest.includes(true);
    case "intersection":
      return first && !rest.includes(false);
  }
}

/** The place nearest a shape's middle that is on show, with room around it if there is any. */
export function placeIn(shape: ShapeSpec, isShown: (point: Pair) => boolean): Pair | undefined {
  const outline = withParts(shape).filter(isPrimitive).flatMap(outlineOf);
  const xs = outline.map(([x]) => x);
  const ys = outline.map(([, y]) => y);
  const along = (values: number[]): ((step: number) => number) => {
    const least = Math.min(...values);
    const size = Math.max(...values) - least;
    return (step) => least + size * (0.5 + step / TRIALS);
  };
  const xAt = along(xs);
  const yAt = along(ys);
  const isFree = ([i, j]: Pair): boolean =>
    covers(shape, [xAt(i), yAt(j)]) && isShown([xAt(i), yAt(j)]);
  const hasRoom =
    (room: number) =>
    ([i, j]: Pair): boolean =>
      [0, -room, room].every((di) => [0, -room, room].every((dj) => isFree([i + di, j + dj])));

  const steps = Array.from({ length: TRIALS }, (_, k) => k - (TRIALS - 1) / 2);
  const trials = steps
    .flatMap((i) => steps.map((j): Pair => [i, j]))
    .toSorted((a, b) => Math.hypot(...a) - Math.hypot(...b));
  const best = trials.find(hasRoom(2)) ?? trials.find(hasRoom(1)) ?? trials.find(isFree);
  return best && [xAt(best[0]), yAt(best[1])];
}
