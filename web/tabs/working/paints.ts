/** The colours of the figures of a method's working. They are attributes, so that a saved picture keeps them. */

import { colourOf, INK } from "../../charts/palette";
import type { EntityKind } from "../../generated/types";
import { isDark } from "../../ui/appearance";

/** The opacity of the weakest value that is not zero, so that it can be seen, and that of the strongest. */
const OPACITIES = [0.16, 0.72] as const;

export function paints() {
  const dark = isDark.value;
  return {
    ink: colourOf(INK),
    paper: dark ? "#171e27" : "#ffffff",
    tint: dark ? "#1c3852" : "#dcebf9",
    /** What is pointed at, or is the present step's. */
    lit: dark ? "#8a6a00" : "#ffe08a",
    litLine: dark ? "#ffd24d" : "#b86e00",
    electric: colourOf(1),
    magnetic: colourOf(0),
    dual: colourOf(3),
    positive: dark ? "#e2553f" : "#e8492f",
    negative: dark ? "#2f80d6" : "#2f8be6",
  };
}

export function colourOfKind(kind: EntityKind): string {
  return { node: colourOf(INK), edge: colourOf(2), face: colourOf(5), volume: colourOf(5) }[kind];
}

/** The fill of a value from -1 to 1: red if positive and blue if negative, as in the field. */
export function signedFill(value: number): { fill: string; "fill-opacity": number } {
  const { positive, negative } = paints();
  const [weakest, strongest] = OPACITIES;
  const opacity = weakest + (strongest - weakest) * Math.min(Math.abs(value), 1);
  return { fill: value < 0 ? negative : positive, "fill-opacity": value ? opacity : 0 };
}
