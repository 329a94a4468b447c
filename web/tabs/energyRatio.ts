import { brief } from "../ui/format";

/** The energy now, as a multiple of what the run started with. */
export function energyRatioText(kept: number): string {
  return kept < 10 ? `${(100 * kept).toFixed(2)}%` : `${brief(kept, 2)} times`;
}
