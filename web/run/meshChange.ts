/** The last move of Mesh size, for as long as nothing else has changed what is solved. */

import { effect, signal } from "@preact/signals";
import type { Scene } from "../generated/types";
import { runKey } from "../scene/problem";
import { activePane, openings, paneScene, workspace } from "../scene/store";
import { isResizing, leavePoints } from "./byHand";

/** The active pane's scene before the move and after it. */
export const meshChange = signal<{ before: Scene; after: Scene } | undefined>(undefined);

const situation = (): string =>
  [workspace.value, openings.value, activePane.value, runKey(paneScene.value)].join();

let stopWatching = (): void => {};

/**
 * Makes a change of mesh size, and has the errors before and after it measured. Changes count as one
 * move while the slider is held, or until it comes to rest.
 */
export function moveMeshSize(makeChange: () => void, isSameDrag = false): void {
  const begun = isSameDrag || isResizing.value ? meshChange.value : undefined;
  const before = begun?.before ?? paneScene.value;
  stopWatching();
  leavePoints(!begun);
  makeChange();

  const after = paneScene.value;
  meshChange.value =
    runKey(before) === runKey(after) && !isSameDrag ? undefined : { before, after };
  const made = situation();
  stopWatching = effect(() => {
    if (situation() !== made) meshChange.value = undefined;
  });
}
