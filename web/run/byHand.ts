/** The points that are left on the convergence plot by moving Mesh size by hand. */

import { signal } from "@preact/signals";
import type { Scene } from "../generated/types";
import { LabClient } from "../lab/client";
import { isSame } from "../scene/paths";
import { runKey } from "../scene/problem";
import { activePane, paneScene } from "../scene/store";
import { curveLike, errorOf, type Points, sharedByLevels, show } from "./curves";
import { description } from "./engine";
import { RunFailure } from "./outcomes";

/** Mesh size counts as at rest after this many milliseconds. Chosen by feel. */
const REST_DELAY = 350;

const handPoints = new LabClient("points");

/** The points that are being computed, or are waiting their turn, in that order. */
export const pendingPoints = signal<{ key: string; h: number }[]>([]);

const curveKey = (pane: Scene): string => runKey(sharedByLevels(pane, "h"));

export const pointFailure = new RunFailure(() => curveKey(paneScene.value));

/** Whether a study has been asked for since Mesh size last moved. */
let isSuperseded = false;

/** Keeps any point that is still to come from taking the place of a study's result. */
export function supersedePoints(): void {
  isSuperseded = true;
}

/** The least-squares slope of y against x. */
function slope(points: { x: number; y: number }[]): number | null {
  const meanX = points.reduce((sum, { x }) => sum + x, 0) / points.length;
  const meanY = points.reduce((sum, { y }) => sum + y, 0) / points.length;
  const spread = points.reduce((sum, { x }) => sum + (x - meanX) ** 2, 0);
  const covariance = points.reduce((sum, { x, y }) => sum + (x - meanX) * (y - meanY), 0);
  return spread > 0 ? covariance / spread : null;
}

async function measureByHand(scene: Scene, h: number): Promise<void> {
  const pane = activePane.value;
  const empty: Points = {
    scene: sharedByLevels(scene, "h"),
    refine: "h",
    levels: [],
    sizes: [],
    order: null,
    expectedOrder: null,
    factor: null,
    notes: [],
    tracked: [],
    probe: "",
    byHand: true,
  };
  const known = (): Points => curveLike(empty) ?? empty;
  if (known().levels.some((level) => level.h === h)) return;

  const pending = { key: curveKey(scene), h };
  if (pendingPoints.value.some((other) => isSame(other, pending))) return;

  pendingPoints.value = [...pendingPoints.value, pending];
  const report = await handPoints.ask({ ask: "run", scene }).finally(() => {
    pendingPoints.value = pendingPoints.value.filter((other) => other !== pending);
  });
  const level = { ...report, h };
  if (!errorOf(empty, level)) return;

  const pairs = [
    ...known().levels.map((earlier, k) => ({ level: earlier, size: known().sizes[k] ?? h })),
    { level, size: scene.mesh.kind === "file" ? (scene.mesh.refine ?? 0) : h },
  ];
  pairs.sort((a, b) => b.level.h - a.level.h);

  const points = pairs.map(({ level: point }) => ({
    x: Math.log(point.h),
    y: Math.log(errorOf(empty, point) ?? 1),
  }));
  const levels = pairs.map((pair, k) => ({
    ...pair.level,
    order: slope(points.slice(Math.max(k - 1, 0), k + 1)),
  }));
  const sizes = pairs.map((pair) => pair.size);
  show({ ...empty, levels, sizes, order: slope(points) }, pane, { isSuperseded });
}

let resting: ReturnType<typeof setTimeout> | undefined;

/** Called before Mesh size moves. Where it started and where it comes to rest each leave a point. */
export function leavePoints(): void {
  const now = description.value;
  const hasExact = now?.quantities.includes("error") || now?.spectrum?.resonances[0]?.exact;
  if (!now || !hasExact || now.adapting) return;
  isSuperseded = false;

  const measure = (h: number): Promise<void> =>
    measureByHand(paneScene.value, h).catch(pointFailure.begin());
  if (resting === undefined) void measure(paneScene.value.mesh.h ?? now.h);
  clearTimeout(resting);
  resting = setTimeout(() => {
    resting = undefined;
    void measure(paneScene.value.mesh.h ?? description.value?.h ?? now.h);
  }, REST_DELAY);
}

export function cancelPoints(): void {
  clearTimeout(resting);
  resting = undefined;
  if (handPoints.isBusy) handPoints.stop();
}
