/** Opening a scene or a lesson, and setting the page up for it. */

import { pageError, report } from "../lab/trouble";
import { type OpenLesson, startLesson } from "../lessons/progress";
import { isPlaying } from "../run/engine";
import { chooseFigure } from "../run/figures";
import { wantsAdapting } from "../run/rounds";
import { tab } from "../run/tab";
import { can } from "../scene/methods";
import { allPanes } from "../scene/panes";
import { parameters } from "../scene/parameters";
import { choosePane, type Draft, fromBuiltIn, open, scene } from "../scene/store";
import { hasUserDefined } from "../scene/userDefined";
import { prefersStillness } from "../ui/appearance";
import { tool } from "../view/tool";
import { closeDialog } from "./dialog";

/** Shows what a newly opened scene is most likely to be opened for. */
export function showSuitablePlots(): void {
  const { probes, view, sources, walls, method } = scene.value;
  const radiates = sources.length > 0 && Object.values(walls).includes("pml");
  const hasPort = sources.some(({ kind }) => kind === "guide-mode");
  // The method of moments has its currents, its pattern and its matrix in the first tab.
  const isMeasured = radiates || hasPort || parameters.value.length > 0;
  const withScheme = allPanes(scene.value).findIndex(({ method }) => hasUserDefined(method));
  if (withScheme >= 0) {
    choosePane(withScheme);
    chooseFigure("editor");
  } else if (probes.length > 0 || view.line || (isMeasured && !can(method, "moments")))
    tab.value = "measure";
  else tab.value = wantsAdapting.value ? "convergence" : "live";
}

export function showAfresh(next: Draft): void {
  open(next);
  tool.value = "pulse";
  pageError.value = undefined;
  closeDialog();
  isPlaying.value = !prefersStillness;
  showSuitablePlots();
}

export function openBuiltIn(name: string): void {
  fromBuiltIn(name).then(showAfresh).catch(report);
}

export function openLesson(opened: OpenLesson): Promise<void> {
  closeDialog();
  return startLesson(opened);
}
