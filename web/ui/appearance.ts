/** The theme, line weight and type size that every drawing follows. */

import { signal } from "@preact/signals";

export const prefersStillness = matchMedia("(prefers-reduced-motion: reduce)").matches;

export const isDark = signal(false);

/** How much thicker than usual lines are drawn. */
export const weight = signal(1);

/** The size of a rem, in CSS pixels. */
export const rem = signal(14);

/** The page's typeface, for a canvas. `size` is in rem. */
export function font(size: number, boldness = 400): string {
  return `${boldness} ${size * rem.value}px "Inter Variable", system-ui, sans-serif`;
}
