/** From a sketch's coordinates to the screen. */

import type { Sketch } from "../../generated/types";
import type { Box, Pixel } from "../../view/camera";

type Point = [number, number, number];

/** The turn of a 3D view about z, and its tilt down from level, in radians. */
export interface Orientation {
  yaw: number;
  pitch: number;
}

/** A view from which no two edges of a cube, or of its tetrahedra, lie in line. */
export const FIRST_ORIENTATION: Orientation = { yaw: -0.42, pitch: 0.45 };

export interface Projection {
  pixel(point: Point): Pixel;
  /** The distance towards the viewer. */
  nearness(point: Point): number;
}

/** The orthographic view that fits a sketch's frame in a box, with `margin` pixels all round. */
export function projectionOf(
  sketch: Sketch,
  { yaw, pitch }: Orientation,
  box: Box,
  margin: number,
): Projection {
  const viewed = ([x, y, z]: Point): Point => {
    if (!sketch.is_3d) return [x, y, 0];
    const across = x * Math.cos(yaw) - y * Math.sin(yaw);
    const away = x * Math.sin(yaw) + y * Math.cos(yaw);
    const [sine, cosine] = [Math.sin(pitch), Math.cos(pitch)];
    return [across, away * sine + z * cosine, z * sine - away * cosine];
  };
  const frame = sketch.frame.length ? sketch.frame : sketch.items.flatMap(({ points }) => points);
  const seen = frame.map(viewed);
  const extent = (axis: 0 | 1): [middle: number, size: number] => {
    const low = seen.reduce((least, point) => Math.min(least, point[axis]), Infinity);
    const high = seen.reduce((most, point) => Math.max(most, point[axis]), -Infinity);
    return [(low + high) / 2, high - low];
  };
  const [[middleX, width], [middleY, height]] = [extent(0), extent(1)];
  const room = (size: number): number => Math.max(size - 2 * margin, size / 2);
  const scale = Math.min(room(box.width) / width, room(box.height) / height);
  return {
    pixel(point) {
      const [x, y] = viewed(point);
      return [
        box.x + box.width / 2 + scale * (x - middleX),
        box.y + box.height / 2 - scale * (y - middleY),
      ];
    },
    nearness: (point) => viewed(point)[2],
  };
}
