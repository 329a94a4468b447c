/** The curves of the convergence plot. They belong to the workspace in which they were found. */

import { computed } from "@preact/signals";
import type { Level, Note, Refine, Scene, StudyResults, Tracked } from "../generated/types";
import { ANY_DEGREE } from "../scene/names";
import { allPanes } from "../scene/panes";
import { withChanges } from "../scene/paths";
import { problemKey, runKey, withoutPresentation } from "../scene/problem";
import { readStored, writeStored } from "../scene/storage";
import { draft, scene } from "../scene/store";
import { WorkspaceSignal } from "../scene/workspace";

export const MAX_CURVES = 12;

export interface Curve {
  /** The scene that the curve's levels share, as `sharedByLevels` gives it. */
  scene: Scene;
  refine: Refine;
  levels: Level[];
  /** The value of h, dt or the degree, the halvings of an imported mesh, or the unknowns, that gives each level. */
  sizes: number[];
  order: number | null;
  expectedOrder: number | null;
  /** In a study of the degree, the factor by which each further degree divides the error. */
  factor: number | null;
  notes: Note[];
  /** The quantities that the study follows besides the error. */
  tracked: Tracked[];
  /** What the first probe read during the study, as `probeOf` gives it. */
  probe: string;
  byHand: boolean;
  /** The curve's index in the palette. */
  colour: number;
  seconds?: number;
}

export const curves = new WorkspaceSignal<Curve[]>([], "curves");
export const refine = new WorkspaceSignal<Refine>("h", "refine");

/** The quantities that a study can follow. Lessons use these names, so they are public. */
export const STUDIED = [
  "error",
  "capacitance",
  "wavenumber",
  "reflection",
  "transmission",
  "impedance",
  "effective_epsilon",
  "inductance",
  "odd_impedance",
  "even_impedance",
  "differential_impedance",
  "capacitances",
  "mutual_capacitance",
  "input_resistance",
  "input_reactance",
  "gain",
  "energy",
  "probe",
] as const;
export const measure = new WorkspaceSignal<(typeof STUDIED)[number]>("error", "measure");

/** What a study can be plotted against. Lessons use these names, so they are public. */
export const AXES = ["size", "unknowns", "seconds"] as const;
/** What the errors are plotted against. The size is whatever is refined. */
export const across = new WorkspaceSignal<(typeof AXES)[number]>("size", "across");

/**
 * Whether two kinds of study can share a plot. A study of the time step measures a different error
 * from the rest.
 */
export function areComparable(one: Refine, other: Refine): boolean {
  return (one === "dt") === (other === "dt");
}

/** The scene that a curve's levels share: without the size that is refined, or how it is shown. */
export function sharedByLevels(whole: Scene, varied: Refine): Scene {
  const size = {
    h: { "mesh.h": null, "mesh.refine": null },
    dt: { "method.dt": null, "method.courant": 0.5 },
    degree: { "method.degree": ANY_DEGREE },
    adapt: { "mesh.adapt": {} },
  }[varied];
  return withChanges(withoutPresentation(whole), { "mesh.adapt": null, ...size });
}

/** What the first probe reads: the component on show, at its place. */
export function probeOf({ probes, view }: Scene): string {
  const isComponent = /^[eh][xyz]$/.test(view.show ?? "");
  return JSON.stringify([probes[0], isComponent && view.show]);
}

const panes = computed(() => allPanes(scene.value));

/** The pane that a curve is of, or -1 if the curve is old. */
export function paneOfCurve(curve: Curve): number {
  return panes.value.findIndex(
    (pane) => runKey(sharedByLevels(pane, curve.refine)) === runKey(curve.scene),
  );
}

export function isOfThisProblem(curve: Curve): boolean {
  const key = problemKey(curve.scene);
  return panes.value.some((pane) => problemKey(pane) === key);
}

export type Points = Omit<Curve, "colour">;

export function pointsOf(
  paneScene: Scene,
  varied: Refine,
  { findings, notes, tracked }: StudyResults,
  sizes: number[],
): Points {
  return {
    scene: sharedByLevels(paneScene, varied),
    refine: varied,
    levels: findings.levels,
    sizes,
    order: findings.order,
    expectedOrder: findings.expected_order,
    factor: findings.factor ?? null,
    notes,
    tracked,
    probe: probeOf(paneScene),
    byHand: false,
  };
}

export function curveLike(points: Pick<Points, "scene" | "refine" | "byHand">): Curve | undefined {
  return curves.value.find(
    (other) =>
      other.refine === points.refine &&
      other.byHand === points.byHand &&
      runKey(other.scene) === runKey(points.scene),
  );
}

/**
 * Adds a curve, or updates it. A new curve takes its pane's colour if that is free. It becomes the newest,
 * whose order is reported, unless it `isSuperseded`.
 */
export function show(points: Points, pane: number, { isSuperseded = false } = {}): void {
  const before = curveLike(points);
  const others = curves.value.filter((other) => other !== before).slice(1 - MAX_CURVES);
  const isFree = (colour: number): boolean =>
    !others.some((other) => areComparable(other.refine, points.refine) && other.colour === colour);
  const colour = before?.colour ?? [pane, ...Array(MAX_CURVES).keys()].find(isFree) ?? pane;
  // One that is still growing keeps its place in the key.
  const isGrowing = before && points.levels.length > before.levels.length && !points.byHand;
  const place = isGrowing ? curves.value.indexOf(before) : others.length;
  curves.value = others.toSpliced(isSuperseded ? 0 : place, 0, { ...points, colour });
}

export function errorOf(curve: Points, level: Level): number | undefined {
  const error = curve.refine === "dt" ? level.difference : (level.error?.l2 ?? level.difference);
  return level.status === "ok" && error ? error : undefined;
}

/** Earlier releases stored one set of curves for the whole tab, under this key. */
const UNOWNED_KEY = "curves-3";

interface Unowned {
  source: string | null;
  refine: Refine;
  measure: (typeof STUDIED)[number];
  curves: Curve[];
}

/** Moves curves that an earlier release stored into the present workspace, if they are of its scene. */
export function adoptUnownedCurves(): void {
  const stored = readStored<Unowned>(UNOWNED_KEY);
  if (!stored || stored.source !== (draft.peek().source ?? null)) return;
  writeStored(UNOWNED_KEY, undefined);
  curves.value = stored.curves;
  refine.value = stored.refine;
  measure.value = stored.measure;
}
