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
