/** Whether the tour is on offer, and which of its steps is on show. */

import { signal } from "@preact/signals";

const STORAGE_KEY = "curlscope-tour";

/** False where storage is forbidden, as an offer that was dismissed would come back. */
function isFirstVisit(): boolean {
  try {
    return localStorage.getItem(STORAGE_KEY) === null;
  } catch {
    return false;
  }
}

/** An address that holds anything is a link to something, which is what its visitor came for. */
export const isTourOffered = signal(location.hash.length <= 1 && isFirstVisit());

/** Undefined unless the tour is being taken. */
export const tourStep = signal<number | undefined>(undefined);

/** Whether the tour or its offer is on show. */
export function hasTour(): boolean {
  return isTourOffered.value || tourStep.value !== undefined;
}

/** Ends the tour, and never offers it again. */
export function dismissTour(): void {
  isTourOffered.value = false;
  tourStep.value = undefined;
  try {
    localStorage.setItem(STORAGE_KEY, "dismissed");
  } catch {
    // Storage that is full forgets it, and the offer is made once more.
  }
}

export function startTour(): void {
  dismissTour();
  tourStep.value = 0;
}
