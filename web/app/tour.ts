/** Where the tour may be shown. */

import { computed, effect } from "@preact/signals";
import { isTourOffered, tourStep } from "../help/touring";
import { lesson } from "../lessons/progress";
import { isEmbedded } from "./layout";
import { isProjector } from "./projector";

/** A lesson, a frame and a projector each have an audience that came for something else. */
export const allowsTour = computed(
  () => !lesson.value && !isProjector.value && !isEmbedded && window.parent === window,
);

/** Withdraws the tour and its offer for the rest of the visit, once they are out of place. */
export function keepTourOutOfTheWay(): void {
  effect(() => {
    if (allowsTour.value) return;
    isTourOffered.value = false;
    tourStep.value = undefined;
  });
  // A link that is pasted into this tab is a shared link too.
  addEventListener("popstate", () => {
    isTourOffered.value = false;
  });
}
