import { computed } from "@preact/signals";
import type { JSX } from "preact";
import { quantityLabel } from "../run/quantityLabel";
import { replay } from "../run/replay";
import { type Scale, scales } from "../run/scale";
import { brief } from "../ui/format";
import { gradientStops } from "../view/colours";

export interface Legend {
  name: string;
  signed: boolean;
  low: number;
  high: number;
  /** The ticks' labels, from the top down. */
  ticks: string[];
}

function legend(
  name: string,
  { isSigned, low, high, isClipped }: Pick<Scale, "isSigned" | "low" | "high" | "isClipped">,
): Legend {
  const shares = isSigned ? [1, 0.75, 0.5, 0.25, 0] : [1, 0.5, 0];
  // A narrow scale far from zero needs more digits.
  const digits = 3 + Math.max(Math.ceil(Math.log10(Math.max(-low, high) / (high - low))), 0);
  const ticks = shares.map((share) => {
    const value = low * (1 - share) + high * share;
    const isOpenEnd = isClipped && value !== 0 && (share === 0 || share === 1);
    const sign = value > 0 ? "≥ " : "≤ ";
    return (isOpenEnd ? sign : "") + brief(value, digits);
  });
  return { name, signed: isSigned, low, high, ticks };
}

/** A legend for each colour scale. Where there are several, each names its panes. */
export const legends = computed((): Legend[] => {
  if (replay.value) return [legend("Quality", { isSigned: false, low: 0, high: 1 })];
  return scales.value.map((scale) => {
    const name = quantityLabel(scale.quantity);
    const panes = scale.panes.map((pane) => pane + 1).join(", ");
    return legend(scales.value.length > 1 ? `${panes}: ${name}` : name, scale);
  });
});

export function ColourBars(): JSX.Element {
  return (
    <div class="colour-bars">
      {legends.value.map(({ name, signed, low, high, ticks }) => (
        <div
          key={name}
          class="colour-bar"
          role="img"
          aria-label={`Colours of ${name}, from ${ticks.at(-1)} to ${ticks[0]}`}
          data-range={Math.max(-low, high)}
        >
          <strong>{name}</strong>
          <div class="ticks">
            {ticks.map((tick) => (
              <span key={tick}>{tick}</span>
            ))}
          </div>
          <div class="ramp" style={{ "--stops": gradientStops(signed).join() }} />
        </div>
      ))}
    </div>
  );
}
