/** What is kept off the screen for now, as it would answer a question that is open. */

import { signal } from "@preact/signals";

/** Lessons use these names, so they are public. */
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

export const hiddenReadings = signal<Hideable[]>([]);

export function isHidden(what: Hideable): boolean {
  return hiddenReadings.value.includes(what);
}
