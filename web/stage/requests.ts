import { computed, effect } from "@preact/signals";
import { extras, is1d, isWiresOrPanels, loaded } from "../run/engine";
import { showsDivB } from "../run/records";
import { scene } from "../scene/store";
import type { Pixel } from "../view/camera";
import { drawn, isOrbiting, unproject, viewport } from "../view/camera";
import { arrowSpacing } from "../view/painter";
import type { Pair } from "../view/snapping";
import { cursor, rayAt } from "./pointer";

/** The part of the domain that is on show, in drawn coordinates. */
function visibleBox(): { min: Pair; max: Pair } {
  const { x, y, width, height } = viewport(0);
  if (isOrbiting.value) return { min: [-0.5, -0.5], max: [0.5, 0.5] };
  const within = (value: number): number => Math.min(Math.max(value, -0.5), 0.5);
  const corner = (at: Pixel): Pair => {
    const [u, v] = drawn(unproject(0, at));
    return [within(u), within(v)];
  };
  return { min: corner([x, y + height]), max: corner([x + width, y]) };
}

/** The least and the greatest x that are on show in 1D. */
function visibleInterval(): Pair {
  const { x, y, width } = viewport(0);
  return [unproject(0, [x, y])[0], unproject(0, [x + width, y])[0]];
}

/** Tells the engine what the view needs in each frame. */
export function startRequests(): void {
  const showsArrows = computed(
    () => scene.value.view.arrows && !is1d.value && !isWiresOrPanels.value,
  );
  const hasLoaded = computed(() => !!loaded.value);
  effect(() => {
    const { min, max } = visibleBox();
    const spacing = Math.max(arrowSpacing.value, (max[0] - min[0]) / 120);
    const pointer = cursor.value && hasLoaded.value ? rayAt(cursor.value.at) : null;
    extras.value = {
      arrows: showsArrows.value && Number.isFinite(spacing) ? { min, max, spacing } : null,
      pointer,
      div_b: showsDivB.value,
      in_view: is1d.value ? visibleInterval() : null,
    };
  });
}
