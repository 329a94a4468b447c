/** Projector mode: full screen, with the screen kept awake. The styles do the rest. */

import { effect, signal } from "@preact/signals";

export const isProjector = signal(false);

let lock: Promise<WakeLockSentinel | undefined> | undefined;

/** A browser may refuse either request, and the mode is still of use without them. */
const refused = (): undefined => undefined;

function keepAwake(): void {
  void lock?.then((held) => held?.release());
  lock =
    isProjector.value && !document.hidden
      ? navigator.wakeLock?.request("screen").catch(refused)
      : undefined;
}

export function toggleProjector(): void {
  isProjector.value = !isProjector.value;
  if (isProjector.value) document.documentElement.requestFullscreen?.().catch(refused);
  else if (document.fullscreenElement) document.exitFullscreen().catch(refused);
}

export function startProjector(): void {
  effect(keepAwake);
  document.addEventListener("visibilitychange", keepAwake);
  document.addEventListener("fullscreenchange", () => {
    if (!document.fullscreenElement) isProjector.value = false;
  });
}
