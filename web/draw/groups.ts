/** The parts of an imported mesh that materials fill. Only the mesh knows where its groups lie. */

import { computed } from "@preact/signals";
import type { Region } from "../generated/types";
import { description, loaded } from "../run/engine";
import { tab } from "../run/tab";
import { activePane } from "../scene/store";
import { placeOf, VERTEX } from "../view/anchor";
import { along } from "../view/camera";
import { drawings } from "../view/painter";
import type { Pair } from "../view/snapping";

export interface FilledGroup {
  region: Region;
  /** Its triangles as an SVG path, in the scene's coordinates. */
  path: string;
  /** The centre of the triangle that is nearest to the middle of them all. */
  middle: Pair;
}

/** The place of a vertex's cell among its numbers. */
const CELL = 4;

function meanOf(points: Pair[]): Pair {
  const mean = (axis: 0 | 1): number =>
    points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  return [mean(0), mean(1)];
}

function middleOf(triangles: Pair[][]): Pair {
  const centres = triangles.map(meanOf);
  const [x, y] = meanOf(centres);
  const gap = (centre: Pair): number => Math.hypot(centre[0] - x, centre[1] - y);
  return centres.reduce((best, centre) => (gap(centre) < gap(best) ? centre : best));
}

/** Each region of the running scene that names a group, less whatever later regions cover. */
export const filledGroups = computed((): FilledGroup[] => {
  const running = loaded.value;
  const owners = description.value?.imported?.cell_regions;
  const drawing = drawings.value[activePane.value];
  if (tab.value !== "draw" || !running || !owners || !drawing) return [];

  const cornerAt = (vertex: number): Pair => {
    const [x, y] = along(running.centre, placeOf(drawing, vertex), running.scale);
    return [x, y];
  };
  const { regions } = running.scene;
  const triangles = regions.map((): Pair[][] => []);
  for (let first = 0; first * VERTEX < drawing.vertices.length; first += 3) {
    const owner = owners[drawing.vertices[first * VERTEX + CELL] ?? 0] ?? -1;
    triangles[owner]?.push([first, first + 1, first + 2].map(cornerAt));
  }
  return regions.flatMap((region, k) => {
    const own = triangles[k] ?? [];
    if (typeof region.where !== "string" || own.length === 0) return [];
    const path = own.map((corners) => `M${corners.join("L")}Z`).join("");
    return [{ region, path, middle: middleOf(own) }];
  });
});
