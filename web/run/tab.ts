/** The tab on show, which decides what is worked out beside the field. */

import { WorkspaceSignal } from "../scene/workspace";

export const TABS = [
  "live",
  "convergence",
  "stability",
  "dispersion",
  "measure",
  "cell",
  "mesher",
  "draw",
  "scheme",
] as const;

export type Tab = (typeof TABS)[number];

export const tab = new WorkspaceSignal<Tab>("live", "tab");

/** The tab from which Draw was last opened. */
const beforeDraw = new WorkspaceSignal<Tab>("live");

/** Opens Draw, or leaves it for the tab that it was opened from. */
export function toggleDraw(): void {
  if (tab.value === "draw") {
    tab.value = beforeDraw.value;
  } else {
    beforeDraw.value = tab.value;
    tab.value = "draw";
  }
}
