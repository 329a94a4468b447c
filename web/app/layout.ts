/** How the page is laid out: wide, narrow, on a projector, or framed in another page. */

import { computed, effect, signal } from "@preact/signals";
import { currentFigure, isStaging } from "../run/figures";
import { runStudy } from "../run/studies";
import { draft } from "../scene/store";
import { weight } from "../ui/appearance";
import { isProjector } from "./projector";

export const isEmbedded = new URLSearchParams(location.search).has("embed");

/** Whether everything must fit the screen, with nothing to scroll. */
export const isCompact = computed(() => isProjector.value || isEmbedded);

/** Starts a convergence study. On a projector, its plot takes the stage. */
export function startStudy(): void {
  void runStudy();
  if (isProjector.value) isStaging.value = true;
}

export function startLayout(): void {
  const narrowScreen = matchMedia("(width < 960px)");
  const isNarrow = signal(narrowScreen.matches);
  narrowScreen.onchange = ({ matches }) => {
    isNarrow.value = matches;
  };

  // Beside the field there is too little room to type in. Until a scene is open there are no figures.
  const isOpen = computed(() => draft.value !== undefined);
  effect(() => {
    if (isOpen.value && isCompact.value && currentFigure.value === "editor") isStaging.value = true;
  });

  effect(() => {
    const { classList } = document.documentElement;
    classList.toggle("narrow", isNarrow.value && !isCompact.value);
    classList.toggle("compact", isCompact.value);
    classList.toggle("projector", isProjector.value);
    classList.toggle("embedded", isEmbedded);
    weight.value = isProjector.value ? 1.35 : 1;
  });
}
