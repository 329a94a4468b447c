/** Convergence studies, and the points left by moving Mesh size by hand. */

import { effect, signal, untracked } from "@preact/signals";
import type { Level, Note, Refine, Scene } from "../generated/types";
import { LabClient } from "../lab/client";
import { report } from "../lab/trouble";
import { isTimed } from "../scene/methods";
import { isSame, withChanges } from "../scene/paths";
import { draft, paneScene } from "../scene/store";
import { whenVisible } from "../ui/visibility";
import { description } from "./engine";
import { tab } from "./tab";

export interface Curve {
  /** Without the size that the curve varies. */
  scene: Scene;
  refine: Refine;
  levels: Level[];
  /** The value of h or dt, or the halvings of an imported mesh, that gives each level. */
  sizes: number[];
  order: number | null;
  expectedOrder: number | null;
  notes: Note[];
  byHand: boolean;
  seconds?: number;
}

const studies = new LabClient("studies");
const handPoints = new LabClient("points");

export const curves = signal<Curve[]>([]);
export const refine = signal<Refine>("h");
/** In levels, while a study runs. */
export const progress = signal<{ done: number; due: number } | undefined>(undefined);

/** What a curve's points have in common. */
function common(scene: Scene, varied: Refine): Scene {
  const size =
    varied === "h"
      ? { "mesh.h": null, "mesh.refine": null }
      : { "method.dt": null, "method.courant": 0.5 };
  return withChanges(scene, { ...size, probes: [], view: { resonance: scene.view.resonance } });
}

function isSameCurve(a: Curve, b: Curve): boolean {
  return a.refine === b.refine && a.byHand === b.byHand && isSame(a.scene, b.scene);
}

function show(curve: Curve): void {
  curves.value = [...curves.value.filter((other) => !isSameCurve(other, curve)), curve].slice(-12);
}

export function errorOf(curve: Curve, level: Level): number | undefined {
  const error = curve.refine === "dt" ? level.difference : (level.error?.l2 ?? level.difference);
  return level.status === "ok" && error ? error : undefined;
}

export function cancelStudy(): void {
  if (progress.value) studies.stop();
  progress.value = undefined;
}

let latestStudy = 0;

export async function runStudy(): Promise<void> {
  cancelStudy();
  const scene = paneScene.value;
  const started = performance.now();
  const id = ++latestStudy;
  const varied = isTimed(scene.method) ? refine.value : "h";
  tab.value = "convergence";
  refine.value = varied;
  progress.value = { done: 0, due: 4 };

  try {
    const values = await studies.ask({ ask: "study", scene, refine: varied });
    const sizes = varied === "h" && scene.mesh.kind === "file" ? values.map((_, k) => k) : values;
    for (const [done, value] of values.entries()) {
      await whenVisible();
      if (id !== latestStudy || !progress.value) return;
      progress.value = { done, due: values.length };

      const { findings, notes } = await studies.ask({ ask: "level", value });
      const { levels, order, expected_order } = findings;
      const timing = levels.length === values.length && {
        seconds: (performance.now() - started) / 1000,
      };
      show({
        scene: common(scene, varied),
        refine: varied,
        levels,
        sizes,
        order,
        expectedOrder: expected_order,
        notes,
        byHand: false,
        ...timing,
      });
    }
  } catch (error) {
    report(error);
  } finally {
    if (id === latestStudy) progress.value = undefined;
  }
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
  const empty: Curve = {
    scene: common(scene, "h"),
    refine: "h",
    levels: [],
    sizes: [],
    order: null,
    expectedOrder: null,
    notes: [],
    byHand: true,
  };
  const known = (): Curve => curves.value.find((other) => isSameCurve(other, empty)) ?? empty;
  if (known().levels.some((level) => level.h === h)) return;

  const level = { ...(await handPoints.ask({ ask: "run", scene })), h };
  if (!errorOf(empty, level)) return;

  const pairs = [
    ...known().levels.map((own, k) => ({ level: own, size: known().sizes[k] ?? h })),
    { level, size: scene.mesh.kind === "file" ? (scene.mesh.refine ?? 0) : h },
  ];
  pairs.sort((a, b) => b.level.h - a.level.h);

  const points = pairs.map(({ level: own }) => ({
    x: Math.log(own.h),
    y: Math.log(errorOf(empty, own) ?? 1),
  }));
  const levels = pairs.map((pair, k) => ({
    ...pair.level,
    order: slope(points.slice(Math.max(k - 1, 0), k + 1)),
  }));
  show({ ...empty, levels, sizes: pairs.map((pair) => pair.size), order: slope(points) });
}

let resting: ReturnType<typeof setTimeout> | undefined;

/** Called before Mesh size moves. Where it started and where it comes to rest each leave a point. */
export function leavePoints(): void {
  const now = description.value;
  const hasExact = now?.quantities.includes("error") || now?.spectrum?.resonances[0]?.exact;
  if (!now || !hasExact) return;
  if (handPoints.isBusy && resting === undefined) handPoints.stop();

  // A mesh that cannot run is reported by the main solver.
  const measure = (h: number): Promise<void> => measureByHand(paneScene.value, h).catch(() => {});
  if (resting === undefined) void measure(paneScene.value.mesh.h ?? now.h);
  clearTimeout(resting);
  resting = setTimeout(() => {
    resting = undefined;
    void measure(paneScene.value.mesh.h ?? description.value?.h ?? now.h);
  }, 350);
}

/** Curves belong to one problem, and go when another is opened. */
export function startStudies(): void {
  let source = draft.peek().source;
  effect(() => {
    const now = draft.value.source;
    if (now === source) return;
    source = now;
    untracked(cancelStudy);
    if (handPoints.isBusy) handPoints.stop();
    curves.value = [];
  });
}
