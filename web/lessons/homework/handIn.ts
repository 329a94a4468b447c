/** The one file that a student hands in. Its format is public. The lab reads it for marking, and this for its author. */

import * as v from "valibot";
import { BadInput } from "../../lab/errors";
import { isObject, isSame } from "../../scene/paths";
import { download } from "../../ui/download";
import { type Lesson, readLesson } from "../schema";
import { sheetId } from "./sheet";
import { type Homework, homeworkOn, keepHomework, type StepWork } from "./students";

const count = v.optional(v.pipe(v.number(), v.integer(), v.minValue(1)));

const handIn = v.object({
  version: v.literal(1),
  name: v.string(),
  id: v.pipe(v.string(), v.trim(), v.nonEmpty()),
  changed: v.optional(v.string(), ""),
  work: v.array(
    v.object({
      exercise: count,
      step: count,
      answer: v.optional(v.string()),
      scene: v.optional(v.unknown()),
      pane: count,
    }),
  ),
  sheet: v.unknown(),
});

export function isHandIn(value: unknown): value is { hand_in: unknown } {
  return isObject(value) && "hand_in" in value;
}

/** Saves a student's work with their copy of the sheet, so that the file is all that another computer needs. */
export function saveHandIn(sheet: Lesson, { name, id, changed, work }: Homework): void {
  const place = ({ exercise, step = 0 }: StepWork): number => exercise ?? sheet.steps.length + step;
  const inOrder = work.toSorted((a, b) => place(a) - place(b));
  const file = { version: 1, hand_in: sheetId(sheet), name, id, changed, work: inOrder, sheet };
  const stem = [name, id, sheet.title].map((part) => [...part].slice(0, 24).join("")).join(" ");
  download(`${stem}.json`, `${JSON.stringify(file, null, 2)}\n`);
}

const REPLACE_NEWER =
  "This browser has work of yours on this sheet that is newer than the file. Replace it with the file's? Cancel keeps the newer work.";

/** Takes a hand-in's work into this browser, and returns its sheet. Newer work is replaced only by consent. */
export function resumeHandIn(value: unknown): Lesson {
  const result = v.safeParse(handIn, value, { abortEarly: true });
  if (!result.success)
    throw new BadInput(`This hand-in is damaged, at ${v.getDotPath(result.issues[0])}.`);
  const { version, sheet: written, ...read } = result.output;
  const sheet = { ...readLesson(written), student_copy: true };
  const fromFile = read as Homework;
  const here = homeworkOn(sheet, fromFile.id);
  const isNewer =
    here &&
    here.changed > fromFile.changed &&
    here.work.length > 0 &&
    !isSame(here.work, fromFile.work);
  keepHomework(sheet, isNewer && !confirm(REPLACE_NEWER) ? here : fromFile);
  return sheet;
}
