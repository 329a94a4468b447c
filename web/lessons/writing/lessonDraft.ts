/** The lesson that is being written. The browser keeps it until another takes its place. */

import { computed, signal } from "@preact/signals";
import { type Changes, withChanges } from "../../scene/paths";
import { isSheet, sheetId } from "../homework/sheet";
import { Kept } from "../kept";
import { SHEETS } from "../library";
import type { Lesson, Step } from "../schema";

interface Writing {
  /** A lesson in the public format, except that it may have no steps yet. */
  lesson?: Lesson;
  /** Whether the bar that adds steps is on show. */
  isOpen?: boolean;
}

const writing = new Kept<Writing>("curlscope-lesson-draft", {});
const chosenStep = signal(0);

export const isDraftUnsaved = writing.isUnsaved;
export const lessonDraft = computed(() => writing.value.lesson);
export const isWriting = computed(() => !!writing.value.isOpen && !!lessonDraft.value);
/** The index of the step that the editor shows. */
export const editedStep = computed(() =>
  Math.max(Math.min(chosenStep.value, (lessonDraft.value?.steps.length ?? 0) - 1), 0),
);

export function chooseStep(step: number): void {
  chosenStep.value = step;
}

export function setWriting(isOpen: boolean): void {
  writing.value = { ...writing.value, isOpen };
}

const REPLACE_DRAFT =
  "This takes the place of the lesson that you are writing. Go on? To keep that one, cancel and save it as a file.";

function randomTag(): string {
  return Math.random().toString(36).slice(2, 9);
}

const withId = (step: Step): Step => ({ id: randomTag(), ...step });

/** A sheet's ID is its title with a random tag, so that two courses' "Homework 1" differ. The tag of `before` is kept. */
function idFor(title: string, before = ""): string {
  return `${title.trim()} ${before.match(/#\w+$/)?.[0] ?? `#${randomTag()}`}`;
}

/** The ID follows the title, so that next week's sheet can be made from this week's and not be taken for it. */
export function retitle(title: string): void {
  changeDraft({ title, id: idFor(title, lessonDraft.value?.id) });
}

/** Starts a new lesson, or one from another. False if the user would rather keep the present draft. */
export function startDraft(from?: Lesson): boolean {
  if (lessonDraft.value?.steps.length && !confirm(REPLACE_DRAFT)) return false;
  const lesson = from ?? {
    version: 1,
    title: "Untitled lesson",
    summary: "",
    markdown: true,
    steps: [],
  };
  // A user's own sheet may be out already, and its hand-ins know it by its ID.
  const isOut = isSheet(lesson) && ![...SHEETS.values()].includes(lesson);
  const id = isOut ? sheetId(lesson) : idFor(lesson.title);
  const { steps, ...rest } = lesson;
  writing.value = { lesson: { ...rest, id, steps: steps.map(withId) }, isOpen: true };
  chosenStep.value = 0;
  return true;
}

/** Changes the draft, by dotted path. Null removes a key. */
export function changeDraft(changes: Changes): void {
  const { lesson } = writing.value;
  if (lesson) writing.value = { ...writing.value, lesson: withChanges(lesson, changes) };
}

/** Changes the step that the editor shows. */
export function changeStep(changes: Changes): void {
  const inStep = Object.entries(changes).map(([path, value]) => [
    `steps.${editedStep.value}.${path}`,
    value,
  ]);
  changeDraft(Object.fromEntries(inStep));
}

export function addStep(step: Step): void {
  const count = lessonDraft.value?.steps.length ?? 0;
  changeDraft({ [`steps.${count}`]: withId(step) });
  chosenStep.value = count;
}

export function moveStep(by: 1 | -1): void {
  const [steps = [], from] = [lessonDraft.value?.steps, editedStep.value];
  changeDraft({ [`steps.${from}`]: steps[from + by], [`steps.${from + by}`]: steps[from] });
  chosenStep.value = from + by;
}
