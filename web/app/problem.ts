/** Starting a problem of one's own. */

import { newAntenna } from "../draw/antenna";
import { emptyProblem, kindOf } from "../draw/kinds";
import type { CheckedScene } from "../generated/types";
import { report } from "../lab/trouble";
import { tab } from "../run/tab";
import { draftOf, paneScene } from "../scene/store";
import { showAfresh } from "./opening";

function drawOn(start: Promise<CheckedScene>): void {
  start
    .then((checked) => {
      showAfresh(draftOf(checked));
      tab.value = "draw";
    })
    .catch(report);
}

/** Opens Draw on an empty domain, with the same kind of problem as was on show. */
export function startProblem(): void {
  drawOn(emptyProblem(kindOf(paneScene.value)));
}

export function startAntenna(): void {
  drawOn(newAntenna());
}
