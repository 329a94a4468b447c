/**
 * Which lesson is open, and moving through it. Each step, and each answer, has a workspace of its own. So
 * the card follows the scene through undo and Back, and a step is found again as it was left.
 */

import { batch, computed, effect, signal, untracked } from "@preact/signals";
import type { CheckedScene, Posed, Variant } from "../generated/types";
import { reader } from "../lab/client";
import { pageError, report } from "../lab/trouble";
import { curves } from "../run/curves";
import { isPlaying, runAhead } from "../run/engine";
import { HIDDEN_FOR_QUESTIONS, type Hideable, hiddenReadings } from "../run/hiddenReadings";
import { FIRST_SCENE } from "../scene/library";
import { isSame } from "../scene/paths";
import {
  activePane,
  check,
  choosePane,
  type Draft,
  draft,
  fromBuiltIn,
  newWorkspace,
  open,
  openings,
  recheck,
  workspace,
} from "../scene/store";
import { onLeavingWorkspace, WorkspaceSignal } from "../scene/workspace";
import { forTheLab } from "./homework/sheet";
import {
  type Homework,
  homeworkOn,
  keepSheet,
  recordStepWork,
  type StepWork,
  workOnStep,
} from "./homework/students";
import { earlierOnSameScene, nextPlace, type Place, sceneAt } from "./places";
import type { Lesson, Step } from "./schema";
import { stage } from "./staging";

export interface OpenLesson {
  content: Lesson;
  /** A built-in lesson's name, or the path of a file on this site. */
  name?: string;
  /** A hand-in that the lecturer is looking at, with its row in the table of marks. Nothing done to it is kept. */
  review?: Homework & { row: number };
}

export interface LessonPage {
  opened: OpenLesson;
  place: Place;
}

interface OpenPage extends LessonPage {
  /** The scene as the lesson gives it. Undefined if the step has none, or it cannot be read. */
  original: Draft | undefined;
  /** The ID of the student whose homework this is. */
  studentId: string | undefined;
  variant: Variant | undefined;
}

const page = new WorkspaceSignal<OpenPage | undefined>(undefined);
/** The scene as the user has changed it, if they have. */
const edited = new WorkspaceSignal<CheckedScene | undefined>(undefined, "edited");

export const lesson = computed(() => page.value?.opened);
export const place = computed((): Place => page.value?.place ?? { step: 0, isRevealed: false });
export const currentStep = computed<Step | undefined>(
  () => lesson.value?.content.steps[place.value.step],
);
export const variant = computed(() => page.value?.variant);
/** The problem that the present step poses. Undefined if its scene cannot be read. */
export const posed = computed((): Posed | undefined => {
  const now = page.value;
  const scene = currentStep.value?.scene === undefined ? {} : now?.original?.written;
  return now?.variant?.steps[now.place.step] ?? (scene ? { scene, drawn: [] } : undefined);
});
/** The work of the student whose sheet is open, or of the hand-in that is being looked at. */
export const homework = computed((): Homework | undefined => {
  const now = page.value;
  if (now?.studentId === undefined) return undefined;
  return now.opened.review ?? homeworkOn(now.opened.content, now.studentId);
});
/** Whether a students' copy is open, and is waiting for a name and an ID. */
export const needsStudent = computed(() => !!lesson.value?.content.student_copy && !homework.value);
/** Whether the card has the page to itself, as there is no scene to show. */
export const isTextOnly = computed(
  () => needsStudent.value || (!!currentStep.value && currentStep.value.scene === undefined),
);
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

/** The readouts and tabs that a step hides. None is hidden once its answer is revealed. */
function hiddenBy({ question, exercise, hide = [] }: Step, { isRevealed }: Place): Hideable[] {
  if (isRevealed) return [];
  if (question) return ["card", ...hide];
  return exercise
    ? hide
    : hide.filter((name) => !HIDDEN_FOR_QUESTIONS.some((other) => other === name));
}

/** The scene as it was left: by a student at any earlier time, or by a reader in this workspace. */
async function sceneAsLeft(
  { opened, place: at }: LessonPage,
  id: string,
  student?: Homework,
): Promise<CheckedScene | undefined> {
  const kept = edited.in(id);
  if (!student) return kept && recheck(kept);
  const { scene } = workOnStep(opened.content, student.work, at.step);
  return scene && !at.isRevealed ? check(scene) : undefined;
}

/** Shows a page of a lesson in a workspace, and returns once its scene is open. */
export async function openPage(
  { opened, place: at }: LessonPage,
  id: string,
  { scene: given, keepsView = false }: Arrival = {},
): Promise<void> {
  const turn = { opened, place: at, workspace: id };
  turning = turn;
  isSettingUp.value = true;
  const { content, review } = opened;
  const student = review ?? (content.student_copy ? homeworkOn(content) : undefined);
  // An address may be older than the work that is kept, or be another student's.
  const scene = content.student_copy ? undefined : given;

  let fault: unknown;
  const noteFault = (error: unknown): undefined => {
    fault ??= error;
  };
  const draw = async (): Promise<Variant> =>
    reader.ask({ ask: "variant", sheet: forTheLab(content), student: student?.id ?? "" });
  const variant = content.variants && (await draw().catch(noteFault));
  const original = fault ? undefined : await sceneAt(content, at, variant).catch(noteFault);
  const left =
    scene || !original ? undefined : await sceneAsLeft(turn, id, student).catch(noteFault);
  // A step that has no scene, or one that cannot be read, still shows its card, over any other scene.
  const resumed = original && left && { ...left, source: original.source, workspace: id };
  const shown = scene ?? resumed ?? original ?? draft.peek() ?? (await fromBuiltIn(FIRST_SCENE));
  if (turning !== turn) return;
  turning = undefined;

  const step = content.steps[at.step] as Step;
  const before = earlierOnSameScene(content, at).at(-1);
  const arrived = { opened, place: at, original, studentId: student?.id, variant };
  if (student && !review) keepSheet(content, student);
  batch(() => {
    page.setIn(id, arrived);
    hiddenReadings.setIn(id, hiddenBy(step, at));
    if (before && !curves.isSetIn(id)) curves.setIn(id, curves.in(workspaceAt(before, id)));
    pageError.value = undefined;
    open({ ...shown, workspace: id });
    if (student) choosePane((workOnStep(content, student.work, at.step).pane ?? 1) - 1);
  });
  if (isTextOnly.value || (!original && !scene)) {
    isSettingUp.value = false;
    if (isTextOnly.value) isPlaying.value = false;
    if (fault) throw fault;
    return;
  }

  if (fault && !scene) report(fault);
  isSettingUp.value = true;
  const isCurrent = (): boolean => page.peek() === arrived && !turning;
  stage(content, at, { keepsView, isCurrent, variant })
    .catch(report)
    .finally(() => {
      if (isCurrent()) isSettingUp.value = false;
    });
}

/** Starts a fresh reading of a lesson, which has none of an earlier one's results or edits. */
export function startLesson(opened: OpenLesson, step = 0): Promise<void> {
  const first = { step, isRevealed: false };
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
  if (!from || !to || needsStudent.value) return;
  const id = workspaceAt(to, turning?.workspace ?? workspace.value);
  openPage({ opened: from.opened, place: to }, id).catch(report);
}

/** Goes straight to any step. */
export function goToStep(step: number): void {
  const opened = lesson.value;
  const to = { step, isRevealed: false };
  if (opened) openPage({ opened, place: to }, workspaceAt(to, workspace.value)).catch(report);
}

/** Keeps a student's work on the present step. */
export function recordHomework(changes: StepWork): void {
  const now = page.peek();
  if (now?.studentId !== undefined && !now.opened.review)
    recordStepWork(now.opened.content, now.studentId, now.place.step, changes);
}

/** Takes back the user's edits to the present step's scene. */
export function restoreStep(): void {
  const now = page.value;
  recordHomework({ scene: undefined, pane: undefined });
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

  // Opening a step changes no work, even if the scene that was kept for it cannot be read.
  let lastOpening = -1;
  effect(() => {
    const scene = isEdited.value ? draft.value.written : undefined;
    const pane = activePane.value > 0 ? activePane.value + 1 : undefined;
    const isEdit = openings.value === lastOpening && page.value?.original;
    lastOpening = openings.value;
    if (isEdit) untracked(() => recordHomework({ scene, pane }));
  });
}
