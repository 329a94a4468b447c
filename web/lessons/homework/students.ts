/** Each student's work on each sheet, which the browser keeps until they hand it in, and after. */

import { computed } from "@preact/signals";
import { isSame } from "../../scene/paths";
import { Kept } from "../kept";
import type { Lesson } from "../schema";
import { exerciseNumber, sheetId } from "./sheet";

export interface Student {
  name: string;
  id: string;
}

/** The work on one step, as a hand-in holds it. A step is known by its ID, or else by its exercise's number, or else by its own. */
export interface StepWork {
  step_id?: string;
  exercise?: number;
  step?: number;
  answer?: string | undefined;
  /** The scene as written, if the student has changed it. */
  scene?: unknown;
  /** The pane that is marked, from 1. */
  pane?: number | undefined;
}

export interface Homework extends Student {
  work: StepWork[];
  /** When the work last changed, in ISO 8601. */
  changed: string;
}

/** For each sheet's ID, the work of everyone who has used this browser. The latest comes first. */
const homework = new Kept<Record<string, Homework[]>>("curlscope-homework", {});
/** The students' copies that have been begun, by their IDs. They are apart, as a large one may not fit. */
const sheets = new Kept<Record<string, Lesson>>("curlscope-sheets", {});

export const isHomeworkUnsaved = homework.isUnsaved;
export const begunSheets = computed(() => Object.values(sheets.value));

/** An ID as the lab's `folded_id` reads it: without its case, its spaces and anything invisible, and in narrow letters. */
export function foldedId(id: string): string {
  return id
    .replace(/[\s\p{Cc}\p{Default_Ignorable_Code_Point}]/gu, "")
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"))
    .toLowerCase();
}

/** For each sheet's ID, the ID of the student in this tab. Another tab may have another student. */
const studentsHere = new Map<string, string>();

function everyoneOn(sheet: Lesson): Homework[] {
  const found = homework.value[sheetId(sheet)];
  return Array.isArray(found) ? found : [];
}

/** The work of the student with an ID, or else of this tab's student, or else of whoever last worked on the sheet. */
export function homeworkOn(
  sheet: Lesson,
  id = studentsHere.get(sheetId(sheet)),
): Homework | undefined {
  return everyoneOn(sheet).find((one) => id === undefined || foldedId(one.id) === foldedId(id));
}

export function keepHomework(sheet: Lesson, next: Homework): void {
  studentsHere.set(sheetId(sheet), next.id);
  const others = everyoneOn(sheet).filter(({ id }) => foldedId(id) !== foldedId(next.id));
  homework.value = { ...homework.value, [sheetId(sheet)]: [next, ...others] };
}

/** Lists a sheet among those that have been begun, so that it can be opened again without its link. */
export function keepSheet(sheet: Lesson, student: Student): void {
  studentsHere.set(sheetId(sheet), student.id);
  if (!isSame(sheets.value[sheetId(sheet)], sheet))
    sheets.value = { ...sheets.value, [sheetId(sheet)]: sheet };
}

export function forgetHomework(): void {
  homework.value = {};
  sheets.value = {};
  studentsHere.clear();
}

function placeOf(sheet: Lesson, step: number): StepWork {
  const [id, exercise] = [sheet.steps[step]?.id, exerciseNumber(sheet, step)];
  return { ...(id && { step_id: id }), ...(exercise ? { exercise } : { step: step + 1 }) };
}

/** A step's entry in a student's work. The lab finds an exercise's by the same rule. */
export function entryFor(sheet: Lesson, work: StepWork[], at: number): StepWork | undefined {
  const { step_id, exercise, step } = placeOf(sheet, at);
  const isByNumber = (one: StepWork): boolean =>
    !(step_id && one.step_id) && one.exercise === exercise && one.step === step;
  return work.find((one) => step_id && one.step_id === step_id) ?? work.find(isByNumber);
}

/** A student's work on a step, with the step's present numbers. */
export function workOnStep(sheet: Lesson, work: StepWork[], at: number): StepWork {
  const { exercise, step, ...done } = entryFor(sheet, work, at) ?? {};
  return { ...placeOf(sheet, at), ...done };
}

export function recordStepWork(sheet: Lesson, id: string, step: number, changes: StepWork): void {
  const before = homeworkOn(sheet, id);
  if (!before) return;
  const old = workOnStep(sheet, before.work, step);
  const next = { ...old, ...changes };
  if (isSame(old, next)) return;
  const replaced = entryFor(sheet, before.work, step);
  const work = [...before.work.filter((one) => one !== replaced), next];
  keepHomework(sheet, { ...before, work, changed: new Date().toISOString() });
}
