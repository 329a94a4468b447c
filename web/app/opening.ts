/** Opening a scene or a lesson, and setting the page up for it. */

import { mishap, report } from "../lab/trouble";
import { leaveLesson } from "../lessons/progress";
import { isPlaying } from "../run/engine";
import { tab } from "../run/tab";
import { type Draft, fromBuiltIn, open, scene } from "../scene/store";
import { prefersStillness } from "../ui/appearance";
import { tool } from "../view/tool";
import { dialog } from "./dialog";

export function showSuitablePlots(): void {
  const { probes, view, sources, walls } = scene.value;
  const radiates = sources.length > 0 && walls.default === "pml";
  tab.value =
    probes.length > 0 || view.line || radiates || sources.some(({ kind }) => kind === "guide-mode")
      ? "measure"
      : "live";
}

export function showAfresh(next: Draft): void {
  leaveLesson();
  open(next);
  [tool.value, mishap.value, dialog.value, isPlaying.value] = [
    "pulse",
    undefined,
    undefined,
    !prefersStillness,
  ];
  showSuitablePlots();
}

export function openBuiltIn(name: string): void {
  fromBuiltIn(name).then(showAfresh).catch(report);
}
