/** The points that are left on the convergence plot by moving Mesh size by hand. */

import { signal } from "@preact/signals";
import type { Description, FinishedRun, Scene } from "../generated/types";
import { LabClient } from "../lab/client";
import { paneOf } from "../scene/panes";
import { runKey } from "../scene/problem";
import { activePane, paneScene } from "../scene/store";
import { curveLike, errorOf, type Points, sharedByLevels, show } from "./curves";
import { description, loaded } from "./engine";
import { RunFailure } from "./outcomes";

/** Mesh size counts as at rest after this many milliseconds. Chosen by feel. */
const REST_DELAY = 350;

const handPoints = new LabClient("points");

/** The points that are being computed, or are waiting their turn, in that order. */
export const pendingPoints = signal<{ key: string; h: number }[]>([]);

const curveKey = (pane: Scene): string => runKey(sharedByLevels(pane, "h"));

export const pointFailure = new RunFailure(() => curveKey(paneScene.value));

/** A run's results, with the mesh size that was asked for. */
export type Point = FinishedRun & { h: number };

/** Only so many runs are remembered: the latest. */
const MAX_REPORTS = 60;

/** The latest runs. One that has no error to plot is here too. */
const reports = signal<{ key: string; report: Point }[]>([]);

/** The result of running a pane's scene to its end time, if Mesh size has rested there. */
export function reportOn(pane: Scene): Point | undefined {
  const key = runKey(pane);
  return reports.value.find((run) => run.key === key)?.report;
}

/** Whether a study has been asked for since Mesh size last moved. */
let isSuperseded = false;

/** Keeps any point that is still to come from taking the place of a study's result. */
export function supersedePoints(): void {
  isSuperseded = true;
}

/** Two values of h may give one lattice. The spread of their logarithms is then only round-off. */
const MIN_SPREAD = 1e-18;

/** The least-squares slope of y against x. */
function slope(points: { x: number; y: number }[]): number | null {
  const meanX = points.reduce((sum, { x }) => sum + x, 0) / points.length;
  const meanY = points.reduce((sum, { y }) => sum + y, 0) / points.length;
  const spread = points.reduce((sum, { x }) => sum + (x - meanX) ** 2, 0);
  const covariance = points.reduce((sum, { x, y }) => sum + (x - meanX) * (y - meanY), 0);
  return spread > MIN_SPREAD ? covariance / spread : null;
}

/** Undefined if the same run is already under way. */
async function runToEnd(scene: Scene, h: number): Promise<Point | undefined> {
  const pending = { key: runKey(scene), h };
  if (pendingPoints.value.some(({ key }) => key === pending.key)) return undefined;

  pendingPoints.value = [...pendingPoints.value, pending];
  try {
    const report = { ...(await handPoints.ask({ ask: "run", scene })), h };
    reports.value = [...reports.value.slice(1 - MAX_REPORTS), { key: pending.key, report }];
    return report;
  } finally {
    pendingPoints.value = pendingPoints.value.filter((other) => other !== pending);
  }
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
  const level = reportOn(scene) ?? (await runToEnd(scene, h));
  const size = scene.mesh.kind === "file" ? (scene.mesh.refine ?? 0) : h;
  if (!level || !errorOf(empty, level) || known().sizes.includes(size)) return;

  const pairs = [
    ...known().levels.map((earlier, k) => ({ level: earlier, size: known().sizes[k] ?? h })),
    { level, size },
  ];
  pairs.sort((a, b) => b.level.h - a.level.h);

  const points = pairs.map(({ level: point }) => ({
    // A curve that an earlier release stored has only the sizes that were asked for.
    x: Math.log("fitted_h" in point ? point.fitted_h : point.h),
    y: Math.log(errorOf(empty, point) ?? 1),
  }));
  const levels = pairs.map((pair, k) => ({
    ...pair.level,
    order: slope(points.slice(Math.max(k - 1, 0), k + 1)),
  }));
  const sizes = pairs.map((pair) => pair.size);
  show({ ...empty, levels, sizes, order: slope(points) }, pane, { isSuperseded });
}

/** The mesh size that the active pane asks for. An imported mesh's follows from the one that is running. */
function askedSize(now: Description): number {
  const { mesh } = paneScene.value;
  if (mesh.kind !== "file") return mesh.h ?? now.h;
  const running = loaded.value && paneOf(loaded.value.scene, activePane.value).mesh;
  return now.h * 2 ** ((running?.refine ?? 0) - (mesh.refine ?? 0));
}

export function hasExactSolution(): boolean {
  const now = description.value;
  return !!(now?.quantities.includes("error") || now?.spectrum?.resonances[0]?.exact);
}

let resting: ReturnType<typeof setTimeout> | undefined;

/** Whether Mesh size has moved, and has yet to come to rest. */
export const isResizing = signal(false);

/** Called before Mesh size moves. Where a new move starts, and where it comes to rest, each leave a point. */
export function leavePoints(isNewMove: boolean): void {
  if (!hasExactSolution() || description.value?.adapting) return;
  isSuperseded = false;

  const measure = (): void => {
    const now = description.value;
    if (now) measureByHand(paneScene.value, askedSize(now)).catch(pointFailure.begin());
  };
  if (isNewMove) measure();
  clearTimeout(resting);
  isResizing.value = true;
  resting = setTimeout(() => {
    measure();
    isResizing.value = false;
  }, REST_DELAY);
}

export function cancelPoints(): void {
  clearTimeout(resting);
  isResizing.value = false;
  if (handPoints.isBusy) handPoints.stop();
}
