/** Readings that a lesson keeps off the screen, as they would answer its open question. */

import { WorkspaceSignal } from "../scene/workspace";

/** What a lesson's step can hide. Lessons use these names, so they are public. */
export const HIDEABLE = [
  "error",
  "energy",
  "limit",
  "dispersion",
  "warnings",
  "entries",
  "later-resonances",
] as const;

/** The formula card is hidden by any open question. */
export type Hideable = (typeof HIDEABLE)[number] | "card";

export const hiddenReadings = new WorkspaceSignal<Hideable[]>([]);

export function isHidden(what: Hideable): boolean {
  return hiddenReadings.value.includes(what);
}
