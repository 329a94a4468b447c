/** Projector mode: full screen, with the screen kept awake. The styles do the rest. */

import { computed, effect, signal } from "@preact/signals";
import { frameKey, readStored, writeStored } from "../scene/storage";
import { unblankScreen } from "./blank";
import { workspaceOfEntry } from "./resuming";

export const isProjector = signal(false);
const isFullScreen = signal(false);

/** Whether projector mode has lost full screen. Any Esc ends that, even one that was meant for a dialog. */
export const lacksFullScreen = computed(
  () => isProjector.value && !isFullScreen.value && document.fullscreenEnabled,
);

let lock: Promise<WakeLockSentinel | undefined> | undefined;

/** Ignores a refusal of full screen or of the wake lock. The mode is still of use without them. */
const refused = (): undefined => undefined;

function keepAwake(): void {
  void lock?.then((held) => held?.release());
  lock =
    isProjector.value && !document.hidden
      ? navigator.wakeLock?.request("screen").catch(refused)
      : undefined;
}

export function enterFullScreen(): void {
  document.documentElement.requestFullscreen?.().catch(refused);
}

export function toggleProjector(): void {
  isProjector.value = !isProjector.value;
  if (isProjector.value) enterFullScreen();
  else if (document.fullscreenElement) document.exitFullscreen().catch(refused);
}

export function startProjector(): void {
  // A reload keeps the mode, and a link that is followed does not. Full screen must be asked for again.
  const key = `projector:${frameKey()}`;
  isProjector.value = !!workspaceOfEntry() && readStored(key) === true;
  effect(() => writeStored(key, isProjector.value));
  effect(keepAwake);
  document.addEventListener("visibilitychange", keepAwake);
  document.addEventListener("fullscreenchange", () => {
    isFullScreen.value = document.fullscreenElement !== null;
    // The browser keeps for itself the Esc that ends full screen.
    if (!isFullScreen.value) unblankScreen();
  });
}
