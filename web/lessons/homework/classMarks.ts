/** Marks a class's hand-ins, with the exercises shared among workers, and keeps the lecturer's own marks. */

import { signal } from "@preact/signals";
import type { Column, Mark, Register, Row } from "../../generated/types";
import { Cancelled, Crashed, type LabClient, reader } from "../../lab/client";
import { inOrder, team } from "../../lab/cores";
import type { NamedBytes } from "../../lab/messages";
import { withChanges } from "../../scene/paths";
import { digestOf, sortedJson } from "../../scene/problem";
import { download } from "../../ui/download";
import { Kept } from "../kept";
import { startLesson } from "../progress";
import type { Lesson } from "../schema";
import { forTheLab, sheetId } from "./sheet";
import { foldedId } from "./students";

/** The lab refuses a larger hand-in, so no more than a byte past this is read. */
const MAX_HAND_IN_BYTES = 32 << 20;

export interface ClassMarks {
  sheet: Lesson;
  /** The hand-ins, which are marked again when a late one joins them. */
  files: File[];
  columns: Column[];
  /** Each row's marks are missing until they have been computed. */
  rows: Row[];
  done: number;
  due: number;
  /** How long the marking took. Absent until it is complete. */
  seconds?: number;
}

const workers = team("marks");

export const classMarks = signal<ClassMarks | undefined>(undefined);
export const isMarking = signal(false);

/** The marks that the lecturer has given, by `keyOf`. */
const givenMarks = new Kept<Record<string, number>>("curlscope-given-marks", {});

/** The table asks for every key each time that it is drawn. */
const digests = new WeakMap<object, string>();

/** A mark belongs to the very work that it was given for, so a changed answer must be marked again. */
function keyOf(sheet: Lesson, row: Row, exercise: number): string {
  const work = row.work[exercise] ?? {};
  if (!digests.has(work)) digests.set(work, digestOf(sortedJson(work)));
  return JSON.stringify([sheetId(sheet), foldedId(row.id), exercise, digests.get(work)]);
}

/** Whether the lecturer gives this mark, as the lab could not. */
export function isLeftToLecturer(row: Row, exercise: number): boolean {
  return row.marks[exercise]?.marks === null;
}

/** The lab's mark, or the lecturer's in its place. */
export function markOf(
  { sheet, columns }: ClassMarks,
  row: Row,
  exercise: number,
): Mark | undefined {
  const computed = row.marks[exercise];
  const given = givenMarks.value[keyOf(sheet, row, exercise)];
  if (!computed || given === undefined || given === computed.marks) return computed;
  const remark =
    computed.marks === null
      ? null
      : [computed.remark, `The lecturer gave ${given} in place of ${computed.marks}.`]
          .filter(Boolean)
          .join(" ");
  return { ...computed, marks: Math.min(given, columns[exercise]?.marks ?? 0), remark };
}

/** Gives a mark, or with none takes it back. */
export function giveMark(
  { sheet }: ClassMarks,
  row: Row,
  exercise: number,
  marks: number | undefined,
): void {
  const { [keyOf(sheet, row, exercise)]: _, ...others } = givenMarks.value;
  givenMarks.value =
    marks === undefined ? others : { ...others, [keyOf(sheet, row, exercise)]: marks };
}

let latest = 0;

export function cancelMarking(): void {
  latest++;
  for (const worker of workers) worker.stop();
  isMarking.value = false;
}

class PastTimeLimit extends Error {}

/** Waits for a worker's mark, and ends the worker if that takes too long. */
async function within(register: Register, worker: LabClient, marked: Promise<Mark>): Promise<Mark> {
  const timer = setTimeout(() => worker.stop(new PastTimeLimit()), 1000 * register.time_limit);
  try {
    return await marked;
  } catch (error) {
    if (error instanceof PastTimeLimit) return register.past_time_limit;
    if (error instanceof Crashed) return { marks: null, remark: error.message, is_flagged: false };
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

/** Marks the files in the order of their names. `onBegun` is called once the table exists. */
export async function markClass(sheet: Lesson, files: File[], onBegun: () => void): Promise<void> {
  cancelMarking();
  const id = latest;
  const started = performance.now();
  const file = forTheLab(sheet);
  const read = async (one: File): Promise<NamedBytes> => [
    one.name,
    await one.slice(0, MAX_HAND_IN_BYTES + 1).arrayBuffer(),
  ];
  const named = await Promise.all(files.toSorted((a, b) => (a.name < b.name ? -1 : 1)).map(read));
  // A file on disk cannot be read again once it has been moved.
  const copies = named.map(([name, bytes]) => new File([bytes], name));
  const register = await reader.ask({ ask: "register", sheet: file }, { files: named });
  if (id !== latest) return;

  const { columns, rows } = register;
  const jobs = rows.flatMap((row, index) =>
    row.work.map((work, exercise) => ({ index, student: row.id, exercise, work })),
  );
  let table: ClassMarks = { sheet, files: copies, columns, rows, done: 0, due: jobs.length };
  classMarks.value = table;
  isMarking.value = true;
  onBegun();

  const waiting = jobs.values();
  const work = async (worker: LabClient): Promise<void> => {
    for (const { index, ...job } of waiting) {
      const mark = await within(
        register,
        worker,
        worker.ask({ ask: "mark_work", sheet: file, ...job }),
      );
      if (id !== latest) throw new Cancelled();
      const marks = Object.assign([], table.rows[index]?.marks, { [job.exercise]: mark });
      table = {
        ...table,
        rows: withChanges(table.rows, { [`${index}.marks`]: marks }),
        done: table.done + 1,
      };
      classMarks.value = table;
    }
  };
  try {
    await inOrder(workers.map(work));
    classMarks.value = { ...table, seconds: (performance.now() - started) / 1000 };
  } finally {
    if (id === latest) cancelMarking();
  }
}

export async function saveMarks(table: ClassMarks): Promise<void> {
  const rows = table.rows.map((row) => ({
    ...row,
    work: [],
    marks: row.marks.flatMap((_, k) => markOf(table, row, k) ?? []),
  }));
  download(
    `${table.sheet.title} marks.csv`,
    await reader.ask({ ask: "marks_file", exercises: table.columns.length, rows }),
  );
}

/** Opens a student's work at a step, beside the sheet's own answers. */
export function openWork({ sheet, rows }: ClassMarks, index: number, step: number): Promise<void> {
  const { name, id, work: entries } = rows[index] as Row;
  const work = entries.map(({ answer, scene, pane }, k) => ({
    exercise: k + 1,
    answer,
    scene,
    pane: pane + 1,
  }));
  return startLesson({ content: sheet, review: { name, id, work, changed: "", row: index } }, step);
}
