/** The colours that tell series apart. */

import { isDark } from "../ui/appearance";

const ON_LIGHT = ["#0a62b0", "#c94f00", "#00805f", "#b0478c", "#8a6d00", "#5b45c4"];
const ON_DARK = ["#62b4f5", "#ff8a4c", "#3ed0a5", "#e79ad0", "#f0c63f", "#b4a2ff"];

/** The place in the palette of the text's own colour, for reference curves and outlines. */
export const INK = -1;

/** The colour at an index of the palette, which is chosen to suit colour blindness. */
export function colourOf(place: number): string {
  if (place === INK) return isDark.value ? "#e8edf3" : "#16202c";
  const palette = isDark.value ? ON_DARK : ON_LIGHT;
  return palette[place % palette.length] ?? "";
}
