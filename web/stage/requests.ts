import { computed, effect } from "@preact/signals";
import { extras, loaded } from "../run/engine";
import { showsDivB } from "../run/records";
import { scene } from "../scene/store";
import type { Pixel } from "../view/camera";
import { drawn, isOrbiting, unproject, viewport } from "../view/camera";
import { arrowSpacing } from "../view/painter";
import { cursor, rayAt } from "./pointer";

/** Tells the engine what the view needs in each frame. */
export function startRequests(): void {
  const showsArrows = computed(() => scene.value.view.arrows);
  const hasLoaded = computed(() => !!loaded.value);
  effect(() => {
    const { x, y, width, height } = viewport(0);
    const corner = (at: Pixel): [number, number] =>
      drawn(unproject(0, at))
        .slice(0, 2)
        .map((value) => Math.min(Math.max(value, -0.5), 0.5)) as [number, number];
    const [min, max] = isOrbiting.value
      ? ([
          [-0.5, -0.5],
          [0.5, 0.5],
        ] as [Pixel, Pixel])
      : [corner([x, y + height]), corner([x + width, y])];
    const spacing = Math.max(arrowSpacing.value, (max[0] - min[0]) / 120);
    const pointer = cursor.value && hasLoaded.value ? rayAt(cursor.value.at) : null;
    extras.value = {
      arrows: showsArrows.value && Number.isFinite(spacing) ? [min, max, spacing] : null,
      pointer,
      div_b: showsDivB.value,
    };
  });
}
