/**
 * Which lesson is open, and moving through it. Each step, and each answer, has a workspace of its own. So
 * the card follows the scene through undo and Back, and a step is found again as it was left.
 */

import { batch, computed, effect, signal, untracked } from "@preact/signals";
import type { CheckedScene } from "../generated/types";
import { pageError, report } from "../lab/trouble";
import { curves } from "../run/curves";
import { runAhead } from "../run/engine";
import { type Hideable, hiddenReadings } from "../run/hiddenReadings";
import { isSame } from "../scene/paths";
import { type Draft, draft, newWorkspace, open, recheck, workspace } from "../scene/store";
import { onLeavingWorkspace, WorkspaceSignal } from "../scene/workspace";
import { earlierOnSameScene, nextPlace, type Place, sceneAt } from "./places";
import type { Lesson, Step } from "./schema";
import { stage } from "./staging";

export interface OpenLesson {
  content: Lesson;
  /** A built-in lesson's name, or the path of a file on this site. */
  name?: string;
}

export interface LessonPage {
  opened: OpenLesson;
  place: Place;
}

interface OpenPage extends LessonPage {
  /** The scene as the lesson gives it. Undefined if that cannot be read. */
  original: Draft | undefined;
}

const page = new WorkspaceSignal<OpenPage | undefined>(undefined);
/** The scene as the user has changed it, if they have. */
const edited = new WorkspaceSignal<CheckedScene | undefined>(undefined, "edited");

export const lesson = computed(() => page.value?.opened);
export const place = computed((): Place => page.value?.place ?? { step: 0, isRevealed: false });
export const currentStep = computed<Step | undefined>(
  () => lesson.value?.content.steps[place.value.step],
);
/** The present step's scene as the lesson writes it. Undefined if that cannot be read. */
export const posedScene = computed(() => page.value?.original?.written);
/** True from a change of step until its scene is running, or refused. */
export const isSettingUp = signal(false);
export const isEdited = computed(() => {
  const original = page.value?.original;
  return !!original && !isSame(original.written, draft.value.written);
});

/** The workspace of a place in the lesson. `known` is that of any place in the same reading of it. */
export function workspaceAt({ step, isRevealed }: Place, known: string): string {
  return `${known.split("/")[0]}/${step + 1}${isRevealed ? "a" : ""}`;
}

/** The turn of the page that is under way. One that has been overtaken does nothing more. */
let turning: (LessonPage & { workspace: string }) | undefined;

interface Arrival {
  /** A scene to show in place of the lesson's own. */
  scene?: Draft | undefined;
  /** Whether a tab and figure that were chosen here before stay on show. */
  keepsView?: boolean;
}

/** Shows a page of a lesson in a workspace, and returns once its scene is open. */
export async function openPage(
  { opened, place: at }: LessonPage,
  id: string,
  { scene, keepsView = false }: Arrival = {},
): Promise<void> {
  const turn = { opened, place: at, workspace: id };
  turning = turn;
  isSettingUp.value = true;

  let fault: unknown;
  const original = await sceneAt(opened.content, at).catch((error) => {
    fault = error;
    return undefined;
  });
  const kept = edited.in(id);
  const resumed = !scene &&
    original &&
    kept && { ...original, ...(await recheck(kept).catch(report)) };
  if (turning !== turn) return;
  turning = undefined;

  // A step whose scene cannot be read still shows its card, from which the next can be reached.
  const shown: Draft | undefined = scene ?? (resumed || original) ?? draft.peek();
  const { question, exercise, hide = [] } = opened.content.steps[at.step] ?? {};
  const hidden: Hideable[] = question ? ["card", ...hide] : hide;
  const before = earlierOnSameScene(opened.content, at).at(-1);
  const arrived = { opened, place: at, original };
  batch(() => {
    page.setIn(id, arrived);
    hiddenReadings.setIn(id, (question || exercise) && !at.isRevealed ? hidden : []);
    if (before && !curves.isSetIn(id)) curves.setIn(id, curves.in(workspaceAt(before, id)));
    pageError.value = undefined;
    if (shown) open({ ...shown, workspace: id });
  });
  if (!original && !scene) {
    isSettingUp.value = false;
    throw fault;
  }

  isSettingUp.value = true;
  const isCurrent = (): boolean => page.peek() === arrived && !turning;
  stage(opened.content, at, { keepsView, isCurrent })
    .catch(report)
    .finally(() => {
      if (isCurrent()) isSettingUp.value = false;
    });
}

/** Starts a fresh reading of a lesson, which has none of an earlier one's results or edits. */
export function startLesson(opened: OpenLesson): Promise<void> {
  const first = { step: 0, isRevealed: false };
  return openPage({ opened, place: first }, workspaceAt(first, newWorkspace()));
}

/** Closes the card, and leaves the scene and its results. */
export function leaveLesson(): void {
  turning = undefined;
  batch(() => {
    page.value = undefined;
    hiddenReadings.value = [];
    isSettingUp.value = false;
  });
  runAhead(undefined);
}

/** Moves through the lesson. Forwards, a step with a question shows its answer first. */
export function advance(direction: 1 | -1): void {
  const from = turning ?? page.value;
  const to = from && nextPlace(from.opened.content, from.place, direction);
  if (!from || !to) return;
  const id = workspaceAt(to, turning?.workspace ?? workspace.value);
  openPage({ opened: from.opened, place: to }, id).catch(report);
}

/** Takes back the user's edits to the present step's scene. */
export function restoreStep(): void {
  const now = page.value;
  if (now) openPage(now, workspace.value, { scene: now.original }).catch(report);
}

export function startLessons(): void {
  onLeavingWorkspace(() => {
    turning = undefined;
    isSettingUp.value = false;
  });
  effect(() => {
    const { scene, written } = draft.value;
    const next = isEdited.value ? { scene, written } : undefined;
    if (page.value) untracked(() => edited.setIn(workspace.value, next));
  });
}
