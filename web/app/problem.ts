/** Starting a problem of one's own. */

import { emptyProblem, kindOf } from "../draw/kinds";
import { report } from "../lab/trouble";
import { tab } from "../run/tab";
import { draftOf, paneScene } from "../scene/store";
import { showAfresh } from "./opening";

/** Opens Draw on an empty domain, with the same kind of problem as was on show. */
export function startProblem(): void {
  emptyProblem(kindOf(paneScene.value))
    .then((empty) => {
      showAfresh(draftOf(empty));
      tab.value = "draw";
    })
    .catch(report);
}
