/** Convergence studies. */

import { effect, signal, untracked } from "@preact/signals";
import type { Refine, Scene } from "../generated/types";
import { LabClient } from "../lab/client";
import { report } from "../lab/trouble";
import { degreesOf, isTimed } from "../scene/methods";
import { draft, paneOf, scene } from "../scene/store";
import { whenVisible } from "../ui/visibility";
import { cancelPoints } from "./byHand";
import { common, curves, keepCurves, refine, show } from "./curves";
import { chooseFigure } from "./figures";

const studies = new LabClient("studies");

/** While a study runs: the pane that it is on, and the levels of that pane. */
export const progress = signal<{ pane: number; done: number; due: number } | undefined>(undefined);

export function cancelStudy(): void {
  if (progress.value) studies.stop();
  progress.value = undefined;
}

let latestStudy = 0;

async function studyPane(
  own: Scene,
  pane: number,
  varied: Refine,
  isWanted: () => boolean,
): Promise<void> {
  const started = performance.now();
  progress.value = { pane, done: 0, due: 4 };
  const values = await studies.ask({ ask: "study", scene: own, refine: varied });
  const sizes = varied === "h" && own.mesh.kind === "file" ? values.map((_, k) => k) : values;
  for (const [done, value] of values.entries()) {
    await whenVisible();
    if (!isWanted()) return;
    progress.value = { pane, done, due: values.length };

    const { findings, notes } = await studies.ask({ ask: "level", value });
    const { levels, order, expected_order: expectedOrder, factor = null } = findings;
    const timing = levels.length === values.length && {
      seconds: (performance.now() - started) / 1000,
    };
    const points = {
      scene: common(own, varied),
      refine: varied,
      levels,
      sizes,
      order,
      expectedOrder,
      factor,
      notes,
    };
    show({ ...points, byHand: false, ...timing }, pane);
  }
}

export function canRefine(varied: Refine, { method }: Scene): boolean {
  return { h: true, dt: isTimed(method), degree: degreesOf(method) !== undefined, adapt: false }[
    varied
  ];
}

/** Runs every pane in turn, except those that lack what is refined. */
export async function runStudy(): Promise<void> {
  cancelStudy();
  const id = ++latestStudy;
  const panes = Array.from({ length: scene.value.compare.length + 1 }, (_, pane) =>
    paneOf(scene.value, pane),
  );
  const varied = panes.some((own) => canRefine(refine.value, own)) ? refine.value : "h";
  refine.value = varied;
  chooseFigure("convergence");
  progress.value = { pane: 0, done: 0, due: 4 };

  const isWanted = (): boolean => id === latestStudy && !!progress.value;
  for (const [pane, own] of panes.entries()) {
    if (isWanted() && canRefine(varied, own))
      await studyPane(own, pane, varied, isWanted).catch(report);
  }
  if (id === latestStudy) progress.value = undefined;
}

/** Curves go when another scene is opened. */
export function startStudies(): void {
  keepCurves();
  let source = draft.peek().source;
  effect(() => {
    const now = draft.value.source;
    if (now === source) return;
    source = now;
    untracked(cancelStudy);
    cancelPoints();
    curves.value = [];
  });
}
