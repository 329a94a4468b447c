/** Convergence studies. */

import { signal } from "@preact/signals";
import type { Progress, Refine, Scene } from "../generated/types";
import type { LabClient } from "../lab/client";
import { team } from "../lab/cores";
import { can, degreesOf } from "../scene/methods";
import { allPanes } from "../scene/panes";
import { runKey } from "../scene/problem";
import { scene } from "../scene/store";
import { onLeavingWorkspace } from "../scene/workspace";
import { whenVisible } from "../ui/visibility";
import { cancelPoints, supersedePoints } from "./byHand";
import { adoptUnownedCurves, curveLike, pointsOf, refine, sharedByLevels, show } from "./curves";
import { isPlaying, restart } from "./engine";
import { chooseFigure } from "./figures";
import { RunFailure } from "./outcomes";

/** The first worker holds the study and runs its coarser levels. Each helper solves one of the finest. */
const [studies, ...helpers] = team("studies") as [LabClient, ...LabClient[]];

/** The helpers wait up to this many milliseconds for the first level, so that a first point appears quickly. */
const HEAD_START = 500;

function delay(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Ends the helpers' workers, which is the only way to free their memory. */
function dismissHelpers(): void {
  for (const helper of helpers) helper.stop();
}

interface StudyProgress {
  pane: number;
  /** How many of the pane's levels are finished, and how many it has. */
  done: number;
  due: number;
  /** The share of the next level that has been run, if its solver says. */
  shareOfLevel?: number | undefined;
}

/** Undefined unless a study is running. */
export const progress = signal<StudyProgress | undefined>(undefined);

export const studyFailure = new RunFailure(
  () => refine.value + allPanes(scene.value).map(runKey).join(),
);

/** A study of one pane. */
export interface Study {
  pane: number;
  paneScene: Scene;
  varied: Refine;
}

export function cancelStudy(): void {
  if (progress.value) studies.stop();
  dismissHelpers();
  progress.value = undefined;
}

let latestStudy = 0;

async function studyPane(
  { pane, paneScene, varied }: Study,
  isWanted: () => boolean,
): Promise<void> {
  const started = performance.now();
  progress.value = { pane, done: 0, due: 4 };
  const values = await studies.ask({ ask: "study", scene: paneScene, refine: varied });
  const sizes = varied === "h" && paneScene.mesh.kind === "file" ? values.map((_, k) => k) : values;
  const solutions = new Map<number, Promise<string | null>>();
  // Helpers run ahead of the level that is awaited, so each level's share is kept.
  const shares = new Map<number, number>();
  const listenTo =
    (value: number) =>
    ({ done, total }: Progress): void => {
      shares.set(value, done / total);
      if (isWanted() && progress.value && values[progress.value.done] === value)
        progress.value = { ...progress.value, shareOfLevel: done / total };
    };
  const callHelpers = (): void => {
    if (!isWanted()) return;
    for (const [k, helper] of helpers.slice(0, values.length - 2).entries()) {
      const value = values[values.length - 1 - k] as number;
      const solution = helper.ask(
        { ask: "solve_level", scene: paneScene, refine: varied, value },
        { onProgress: listenTo(value) },
      );
      // If a helper fails, the study's own worker tries the level, and says what is wrong with it.
      solutions.set(
        value,
        solution.catch(() => null),
      );
    }
  };
  for (const [done, value] of values.entries()) {
    await whenVisible();
    if (!isWanted()) return;
    progress.value = { pane, done, due: values.length, shareOfLevel: shares.get(value) };

    if (solutions.has(value)) await studies.ask({ ask: "mesh_level", value });
    const solution = (await solutions.get(value)) ?? null;
    if (!isWanted()) return;
    const level = studies.ask({ ask: "level", value, solution }, { onProgress: listenTo(value) });
    if (done === 0) {
      await Promise.race([level, delay(started + HEAD_START - performance.now())]);
      callHelpers();
    }
    const found = await level;
    const timing = done + 1 === values.length && { seconds: (performance.now() - started) / 1000 };
    show({ ...pointsOf(paneScene, varied, found, sizes), ...timing }, pane);
  }
}

export function canRefine(varied: Refine, { method, mesh }: Scene): boolean {
  const degree = degreesOf(method) !== undefined;
  return { h: true, dt: can(method, "time_stepping"), degree, adapt: !!mesh.adapt }[varied];
}

/** A study of each pane that has what is to be refined. */
export function studiesOf(whole: Scene, varied: Refine): Study[] {
  return allPanes(whole).flatMap((paneScene, pane) =>
    canRefine(varied, paneScene) ? [{ pane, paneScene, varied }] : [],
  );
}

/** Whether the plot has every level of a study. */
export function isPlotted({ paneScene, varied }: Study): boolean {
  const scene = sharedByLevels(paneScene, varied);
  return curveLike({ scene, refine: varied, byHand: false })?.seconds !== undefined;
}

/** Runs studies one after another, in place of any that is running. */
export async function studyInTurn(wanted: Study[]): Promise<void> {
  cancelStudy();
  const id = ++latestStudy;
  progress.value = { pane: 0, done: 0, due: 4 };
  const isWanted = (): boolean => id === latestStudy && !!progress.value;
  const fail = studyFailure.begin();
  for (const study of wanted) {
    if (isWanted()) await studyPane(study, isWanted).catch(fail);
    if (isWanted()) dismissHelpers();
  }
  if (id === latestStudy) progress.value = undefined;
}

/**
 * Studies some panes on uniform meshes, for comparison with their adapting, unless the user's own
 * study is running.
 */
export async function studyBeside(panes: [pane: number, paneScene: Scene][]): Promise<void> {
  if (!progress.value || refine.value === "adapt")
    await studyInTurn(panes.map(([pane, paneScene]) => ({ pane, paneScene, varied: "h" })));
}

/** What is refined when `wanted` is asked for: the mesh, if no pane has that. */
export function refinable(whole: Scene, wanted: Refine): Refine {
  return studiesOf(whole, wanted).length > 0 ? wanted : "h";
}

/** Studies each pane that has what is to be refined. An adaptive study replays its rounds from the start. */
export async function runStudy(): Promise<void> {
  const varied = refinable(scene.value, refine.value);
  refine.value = varied;
  chooseFigure("convergence");
  supersedePoints();
  if (varied === "adapt") {
    restart();
    isPlaying.value = true;
  }
  await studyInTurn(studiesOf(scene.value, varied === "adapt" ? "h" : varied));
}

export function startStudies(): void {
  adoptUnownedCurves();
  onLeavingWorkspace(() => {
    cancelStudy();
    cancelPoints();
  });
}
