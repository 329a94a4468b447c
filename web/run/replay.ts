/** DistMesh at work, step by step, for as long as its tab is on show. */

import { computed, effect, signal } from "@preact/signals";
import type { ReplayFrame } from "../generated/types";
import { LabClient } from "../lab/client";
import { report } from "../lab/trouble";
import { paneScene } from "../scene/store";
import { prefersStillness } from "../ui/appearance";
import { loaded } from "./engine";
import { tab } from "./tab";

/** The step of DistMesh on show, in place of the field. */
export const replay = signal<{ number: number; count: number; frame: ReplayFrame } | undefined>(
  undefined,
);

const mesher = new LabClient("mesher");

let replayTimer: ReturnType<typeof setTimeout> | undefined;

export async function showMesherStep(
  number: number,
  count: number,
  goesOn: boolean,
): Promise<void> {
  clearTimeout(replayTimer);
  const frame = await mesher.ask({ ask: "replay_frame", number });
  if (tab.value !== "mesher") return;
  replay.value = { number, count, frame };
  // Most of the movement is in the first steps, which are shown slowly.
  const next = (): Promise<void> => showMesherStep(number + 1, count, true).catch(report);
  clearTimeout(replayTimer);
  if (goesOn && number + 1 < count) replayTimer = setTimeout(next, 50 + 700 / (number + 1));
}

export function startReplay(): void {
  const meshed = computed(() =>
    tab.value === "mesher" && loaded.value ? JSON.stringify(paneScene.value) : undefined,
  );
  effect(() => {
    const scene = meshed.value;
    clearTimeout(replayTimer);
    if (mesher.isBusy) mesher.stop();
    if (!scene) {
      replay.value = undefined;
      return;
    }
    mesher
      .ask({ ask: "replay", scene: JSON.parse(scene) })
      .then((count) => showMesherStep(0, count, !prefersStillness))
      .catch(report);
  });
}
