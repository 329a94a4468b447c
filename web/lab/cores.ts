/** Sharing work among the computer's cores. */

import { type Crashed, LabClient } from "./client";

/** Each worker has a memory of its own, and a scene has at most four panes. */
const MAX_WORKERS = 4;

export const CORES = Math.min(navigator.hardwareConcurrency || 1, MAX_WORKERS);

/** A worker for each core. None starts until it is asked something. */
export function team(name: string, onCrash?: (crash: Crashed) => void): LabClient[] {
  return Array.from(
    { length: CORES },
    (_, k) => new LabClient(k ? `${name} ${k + 1}` : name, onCrash),
  );
}

/** Awaits every promise. If several fail, it rejects with the first in the list, and not the quickest. */
export async function inOrder<T>(promises: Promise<T>[]): Promise<T[]> {
  for (const promise of promises) promise.catch(() => {});
  const results: T[] = [];
  for (const promise of promises) results.push(await promise);
  return results;
}
