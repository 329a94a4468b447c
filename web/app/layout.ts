/** How the page is laid out: wide, narrow, on a phone, on a projector, or framed in another page. */

import { computed, effect, type Signal, signal } from "@preact/signals";
import { currentFigure, isStaging } from "../run/figures";
import { isTabHidden } from "../run/hiddenReadings";
import { runStudy } from "../run/studies";
import { draft } from "../scene/store";
import { weight } from "../ui/appearance";
import { isProjector } from "./projector";

function matching(query: string): Signal<boolean> {
  const list = matchMedia(query);
  const matches = signal(list.matches);
  list.onchange = () => {
    matches.value = list.matches;
  };
  return matches;
}

export const isEmbedded = new URLSearchParams(location.search).has("embed");

/** Whether the screen is a phone's either way up, or as small, as a desk's is at 200% zoom. */
export const isPhone = matching("(width < 680px), (height < 480px)");
const isNarrow = matching("(width < 960px)");

/** Whether everything must fit the screen, with nothing to scroll. */
export const isCompact = computed(() => (isProjector.value || isEmbedded) && !isPhone.value);

/** Starts a convergence study. On a projector, its plot takes the stage. */
export function startStudy(): void {
  if (isTabHidden("convergence")) return;
  void runStudy();
  if (isProjector.value) isStaging.value = true;
}

export function startLayout(): void {
  // Beside the field there is too little room to type in. Until a scene is open there are no figures.
  const isOpen = computed(() => draft.value !== undefined);
  effect(() => {
    if (isOpen.value && isCompact.value && currentFigure.value === "editor") isStaging.value = true;
  });

  effect(() => {
    const { classList } = document.documentElement;
    classList.toggle("narrow", isNarrow.value && !isCompact.value && !isPhone.value);
    classList.toggle("phone", isPhone.value);
    classList.toggle("compact", isCompact.value);
    classList.toggle("projector", isProjector.value);
    classList.toggle("embedded", isEmbedded);
    weight.value = isProjector.value ? 1.35 : 1;
  });
}
