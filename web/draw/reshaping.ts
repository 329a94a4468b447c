/** Where each thing has its handles, and what moving one changes. */

import type { Changes } from "../scene/paths";
import type { Pair } from "../view/snapping";
import type { Item } from "./items";
import { cornersOf, midpoint, onRim, sidesOf, spanning } from "./primitives";

/** A shape with more corners gets no handles, as they would hide it. */
const MAX_CORNERS_WITH_HANDLES = 100;

export interface Handle {
  name: string;
  at: Pair;
  /** Whether the handle is at the middle of a side, and becomes a corner when it is moved. */
  isGhost?: boolean;
  to(point: Pair): Changes;
}

export function handlesOf(item: Item): Handle[] {
  const at = (key: string, value: unknown): Changes => ({ [`${item.path}.${key}`]: value });
  if (item.kind === "source" && item.source.kind === "guide-mode") {
    const { source } = item;
    return (["from", "to"] as const).map((end) => ({
      name: `End “${end}”`,
      at: source[end],
      to: (point) => at(end, point),
    }));
  }

  const setPoints = (points: Pair[]): Changes => at("points", points);
  if (item.kind === "sheet") return cornerHandles(item.sheet.points, setPoints).slice(0, -1);

  if (item.kind !== "primitive") return [];
  const { primitive } = item;
  if (primitive.shape === "ellipse") {
    const [x, y] = primitive.centre;
    const reach = ([px, py]: Pair, k: 0 | 1): number =>
      Number(Math.hypot(px - x, py - y).toPrecision(3)) || primitive.radii[k];
    const angle = ([px, py]: Pair): number =>
      Math.round((Math.atan2(py - y, px - x) * 180) / Math.PI);
    return [
      {
        name: "First radius and angle",
        at: onRim(primitive, 0),
        to: (point) => ({ ...at("radii.0", reach(point, 0)), ...at("angle", angle(point)) }),
      },
      {
        name: "Second radius",
        at: onRim(primitive, Math.PI / 2),
        to: (point) => at("radii.1", reach(point, 1)),
      },
    ];
  }

  if (primitive.shape === "disc") {
    const [x, y] = primitive.centre;
    const radius = ([px, py]: Pair): number =>
      Number(Math.hypot(px - x, py - y).toPrecision(3)) || primitive.radius;
    return [
      { name: "Radius", at: [x + primitive.radius, y], to: (point) => at("radius", radius(point)) },
    ];
  }

  const corners = cornersOf(primitive);
  if (primitive.shape === "rectangle") {
    const span = (a: Pair, b: Pair): Changes => {
      const box = spanning(a, b);
      return box ? { ...at("min", box.min), ...at("max", box.max) } : {};
    };
    return corners.map((corner, k) => ({
      name: `Corner ${k + 1}`,
      at: corner,
      to: (point) => span(point, corners[(k + 2) % 4] ?? corner),
    }));
  }
  return cornerHandles(corners, setPoints);
}

/** A handle on each corner, and another in the middle of the side after it. */
function cornerHandles(corners: Pair[], set: (points: Pair[]) => Changes): Handle[] {
  if (corners.length > MAX_CORNERS_WITH_HANDLES) return [];
  return sidesOf(corners).flatMap(([a, b], k): Handle[] => [
    { name: `Corner ${k + 1}`, at: a, to: (point) => set(corners.with(k, point)) },
    {
      name: `New corner after ${k + 1}`,
      at: midpoint([a, b]),
      isGhost: true,
      to: (point) => set(corners.toSpliced(k + 1, 0, point)),
    },
  ]);
}
