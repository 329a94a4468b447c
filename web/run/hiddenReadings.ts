/** What is kept off the screen for now, as it would answer a question that is open. */

import { signal } from "@preact/signals";

/** Lessons use these names, so they are public. */
export const SECRETS = [
  "error",
  "energy",
  "limit",
  "dispersion",
  "warnings",
  "entries",
  "later-resonances",
] as const;

/** The formula card is hidden by any open question. */
export type Secret = (typeof SECRETS)[number] | "card";

export const secrets = signal<Secret[]>([]);

export function isSecret(what: Secret): boolean {
  return secrets.value.includes(what);
}
