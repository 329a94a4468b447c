/** Opening a scene or a lesson, and setting the page up for it. */

import { pageError, report } from "../lab/trouble";
import type { OpenLesson } from "../lessons/progress";
import { leaveLesson, startLesson } from "../lessons/progress";
import { curves } from "../run/curves";
import { isPlaying } from "../run/engine";
import { chooseFigure, isStaging } from "../run/figures";
import { tab } from "../run/tab";
import { type Draft, fromBuiltIn, open, scene } from "../scene/store";
import { prefersStillness } from "../ui/appearance";
import { tool } from "../view/tool";
import { closeDialog } from "./dialog";

export function showSuitablePlots(): void {
  const { probes, view, sources, walls } = scene.value;
  const radiates = sources.length > 0 && Object.values(walls).includes("pml");
  const hasPort = sources.some(({ kind }) => kind === "guide-mode");
  tab.value = probes.length > 0 || view.line || radiates || hasPort ? "measure" : "live";
}

export function showAfresh(next: Draft): void {
  leaveLesson();
  open(next);
  // Two files are told apart by nothing else.
  if (!next.source) curves.value = [];
  tool.value = "pulse";
  isStaging.value = false;
  chooseFigure(undefined);
  pageError.value = undefined;
  closeDialog();
  isPlaying.value = !prefersStillness;
  showSuitablePlots();
}

export function openBuiltIn(name: string): void {
  fromBuiltIn(name).then(showAfresh).catch(report);
}

export function openLesson(opened: OpenLesson, step = 0): Promise<void> {
  closeDialog();
  return startLesson(opened, step);
}
