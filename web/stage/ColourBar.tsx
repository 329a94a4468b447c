import { computed } from "@preact/signals";
import type { JSX } from "preact";
import { replay } from "../run/replay";
import { isSigned, quantity, range } from "../run/scale";
import { QUANTITIES } from "../scene/names";
import { brief } from "../ui/format";
import { gradientStops } from "../view/colours";

/** The scale's name, and its ticks from the top down. */
export const scaleLegend = computed(() => {
  const signed = !replay.value && isSigned(quantity.value);
  const end = replay.value ? 1 : range.value;
  const shares = signed ? [1, 0.5, 0, -0.5, -1] : [1, 0.5, 0];
  return {
    name: replay.value ? "Quality" : QUANTITIES[quantity.value],
    signed,
    end,
    ticks: shares.map((share) => brief(share * end)),
  };
});

export function ColourBar(): JSX.Element {
  const { name, signed, end, ticks } = scaleLegend.value;
  return (
    <div
      class="colour-bar"
      role="img"
      aria-label={`Colours of ${name}, from ${ticks.at(-1)} to ${ticks[0]}`}
      data-range={end}
    >
      <strong>{name}</strong>
      <div class="ticks">
        {ticks.map((tick) => (
          <span key={tick}>{tick}</span>
        ))}
      </div>
      <div class="ramp" style={{ "--stops": gradientStops(signed).join() }} />
    </div>
  );
}
