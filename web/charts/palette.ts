import { isDark } from "../ui/state";

/** Told apart in every kind of colour blindness. The last is for exact solutions and outlines. */
export function colourOf(k: number): string {
  const palette = isDark.value
    ? ["#62b4f5", "#ff8a4c", "#3ed0a5", "#e79ad0", "#f0c63f", "#b4a2ff"]
    : ["#0a62b0", "#c94f00", "#00805f", "#b0478c", "#8a6d00", "#5b45c4"];
  return k < 0 ? (isDark.value ? "#e8edf3" : "#16202c") : (palette[k % palette.length] ?? "");
}
