/** The page's one frame loop, joined to its scene and its workers. */

import { computed, effect, untracked } from "@preact/signals";
import type { Description } from "../generated/types";
import { PaneWorkers } from "../lab/panes";
import { activePane, draft, openings } from "../scene/store";
import { prefersStillness } from "../ui/appearance";
import { FrameLoop } from "./frameLoop";

export const solver: PaneWorkers = new PaneWorkers((crash) => loop.recoverFromCrash(crash));
const loop = new FrameLoop(solver, draft, !prefersStillness);

export const { loaded, frame, accepted, refusal, extras, speed, pace } = loop;
export const { isLoading, solvedShare, isPlaying, isMoving, isPointerPending, hasTime } = loop;
export const { isAdapting, hasRoundsLeft, isRefining } = loop;

export const tick = loop.tick.bind(loop);
export const restart = loop.restart.bind(loop);
export const step = loop.step.bind(loop);
export const togglePlaying = loop.togglePlaying.bind(loop);
export const runAhead = loop.runAhead.bind(loop);
export const askForRound = loop.askForRound.bind(loop);
export const untilRunning = loop.untilRunning.bind(loop);
export const fallBackOn = loop.fallBackOn.bind(loop);
export const dropPulse = loop.dropPulse.bind(loop);
export const pointAt = loop.pointAt.bind(loop);

/** The active pane, as the lab describes it. */
export const description = computed<Description | undefined>(
  () => loaded.value?.panes[activePane.value] ?? loaded.value?.panes[0],
);

export const is1d = computed(() => loaded.value?.panes[0]?.dimension === 1);

/** Whether the picture is of wires or panels alone, with no field in the space between them. */
export const isWiresOrPanels = computed(
  () => !!description.value?.moments && description.value.dimension === 3,
);

export function startEngine(): void {
  loop.start();
  effect(() => {
    openings.value;
    untracked(restart);
  });
  // Animation frames stop in a hidden tab. The time spent there is not made up.
  document.addEventListener("visibilitychange", () => loop.skipElapsedTime());
}
