/** The ends of the colour scale and of the arrows' scale. */

import { computed, signal } from "@preact/signals";
import type { Frame, Quantity } from "../generated/types";
import { isTimed } from "../scene/methods";
import { activePane } from "../scene/store";
import { roundUp } from "../ui/format";
import { frame, loaded } from "./engine";

export function isSigned(quantity: Quantity): boolean {
  return quantity !== "energy" && quantity !== "intensity" && quantity !== "envelope";
}

const held = signal({ quantity: "", values: 0, arrows: 0 });

export const quantity = computed(
  () => frame.value?.panes[activePane.value]?.quantity ?? frame.value?.panes[0]?.quantity ?? "ez",
);

/** The end of the colour scale. It holds still, or where nothing can be foreseen, only grows. */
export const range = computed(() => {
  const shown = quantity.value;
  const chosen = loaded.value?.scene.view.range;
  if (chosen && shown !== "error" && shown !== "div-b")
    return shown === "energy" || shown === "intensity" ? chosen ** 2 / 2 : chosen;

  const expected = Math.max(
    ...(loaded.value?.panes ?? []).map(
      (pane) => pane.expected[pane.quantities.indexOf(shown)] ?? 0,
    ),
  );
  if (expected > 0) return roundUp(expected);

  const isStatic = loaded.value && !isTimed(loaded.value.scene.method);
  return held.value.values > 0 ? roundUp(held.value.values, isStatic ? undefined : [1, 2, 5]) : 1;
});

/** The length of vector that gets the longest arrow. */
export const arrowRange = computed(() => held.value.arrows);

export function hold({ panes }: Frame, isFresh: boolean): void {
  const key = panes.map((pane) => pane.quantity).join();
  const before = isFresh || held.value.quantity !== key ? { values: 0, arrows: 0 } : held.value;
  const values = Math.max(before.values, ...panes.map((pane) => pane.peak));
  const arrows = Math.max(before.arrows, ...panes.map((pane) => pane.arrow_peak));
  if (key !== held.value.quantity || values !== held.value.values || arrows !== held.value.arrows)
    held.value = { quantity: key, values, arrows };
}
