/** How the page is laid out: wide, narrow, on a projector, or framed in another page. */

import { effect, signal } from "@preact/signals";
import { weight } from "../ui/appearance";
import { isProjector } from "./projector";

export const isEmbedded = new URLSearchParams(location.search).has("embed");

export function startLayout(): void {
  const narrowScreen = matchMedia("(width < 960px)");
  const isNarrow = signal(narrowScreen.matches);
  narrowScreen.onchange = ({ matches }) => {
    isNarrow.value = matches;
  };

  effect(() => {
    const { classList } = document.documentElement;
    classList.toggle("narrow", isNarrow.value || isProjector.value || isEmbedded);
    classList.toggle("projector", isProjector.value);
    classList.toggle("embedded", isEmbedded);
    weight.value = isProjector.value ? 1.35 : 1;
  });
}
