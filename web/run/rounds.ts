/** Adapting the mesh as something to watch: estimate, mark, refine, and again. */

import { computed, effect, signal, untracked } from "@preact/signals";
import type { Loaded, Scene } from "../generated/types";
import { allPanes } from "../scene/panes";
import { runKey } from "../scene/problem";
import { scene, workspace } from "../scene/store";
import { onLeavingWorkspace } from "../scene/workspace";
import { curveLike, pointsOf, refine, sharedByLevels, show } from "./curves";
import { accepted, askForRound, hasRoundsLeft, isPlaying, isRefining, loaded } from "./engine";
import { offerFigure } from "./figures";
import { studyBeside } from "./studies";

export type Phase = "estimate" | "mark" | "refine";

/** Each phase is shown for this long in the first round, and for less in each later one. */
const FIRST_PHASE_MS = 700;
const MIN_PHASE_MS = 70;
/**
 * The uniform study that is set beside adapting waits until the controls have rested for this many
 * milliseconds.
 */
const UNIFORM_STUDY_DELAY = 500;

const isMarked = signal(false);

export const phase = computed((): Phase => {
  if (isRefining.value) return "refine";
  return isMarked.value ? "mark" : "estimate";
});

/** The highest round of any pane, or -1 if none adapts. */
const round = computed(() =>
  Math.max(...(loaded.value?.panes ?? []).map((pane) => pane.adapting?.round ?? -1)),
);

export const wantsAdapting = computed(() => allPanes(scene.value).some(({ mesh }) => mesh.adapt));

/** Calls `act` once the present phase has been shown for long enough. Returns a function that cancels that. */
function afterPhase(act: () => void): () => void {
  const timer = setTimeout(act, Math.max(FIRST_PHASE_MS * 0.75 ** round.peek(), MIN_PHASE_MS));
  return () => clearTimeout(timer);
}

/** What is running, unless that is left over from the last workspace. */
function loadedHere(): Loaded | undefined {
  return accepted.peek()?.workspace === workspace.peek() ? loaded.peek() : undefined;
}

function plotRounds(): void {
  const now = loaded.value && loadedHere();
  if (!now) return;
  for (const [pane, paneScene] of allPanes(now.scene).entries()) {
    const study = now.panes[pane]?.adapting?.study;
    const sizes = study?.findings.levels.map((level) => level.unknowns) ?? [];
    if (study) untracked(() => show(pointsOf(paneScene, "adapt", study, sizes), pane));
  }
}

/** What each pane's uniform meshes were last run for. */
const compared = new Map<number, string>();

function compareWithUniform(): (() => void) | undefined {
  const running = loadedHere()?.scene;
  if (!running) return undefined;

  const lacksCurve = (paneScene: Scene, pane: number): boolean =>
    compared.get(pane) !== runKey(paneScene) ||
    !curveLike({ scene: sharedByLevels(paneScene, "h"), refine: "h", byHand: false });
  const wanted = [...allPanes(running).entries()].filter(
    ([pane, paneScene]) => paneScene.mesh.adapt && untracked(() => lacksCurve(paneScene, pane)),
  );
  if (wanted.length === 0) return undefined;
  const timer = setTimeout(() => {
    for (const [pane, paneScene] of wanted) compared.set(pane, runKey(paneScene));
    void studyBeside(wanted);
  }, UNIFORM_STUDY_DELAY);
  return () => clearTimeout(timer);
}

export function startRounds(): void {
  effect(() => {
    isMarked.value = false;
    if (round.value < 0) return undefined;
    return afterPhase(() => {
      isMarked.value = true;
    });
  });
  effect(() => {
    // A pane may have started again, without any change in the furthest round.
    loaded.value;
    const isDue = phase.value === "mark" && isPlaying.value && hasRoundsLeft.value;
    return isDue ? afterPhase(askForRound) : undefined;
  });

  effect(plotRounds);
  const starts = computed(() => (loaded.value?.restarted ? loaded.value : undefined));
  let cancel: (() => void) | undefined;
  effect(() => {
    if (!starts.value) return;
    cancel?.();
    cancel = untracked(compareWithUniform);
  });
  onLeavingWorkspace(() => cancel?.());

  let lastSeenIn: string | undefined;
  effect(() => {
    const adapts = wantsAdapting.value;
    const isEdit = workspace.value === lastSeenIn;
    lastSeenIn = workspace.value;
    untracked(() => {
      if (adapts && isEdit) offerFigure("convergence");
      if (adapts || refine.value === "adapt") refine.value = adapts ? "adapt" : "h";
    });
  });
}
