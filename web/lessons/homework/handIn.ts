/** The one file that a student hands in. Its format is public. The lab reads it for marking, and this for its author. */

import * as v from "valibot";
import { BadInput } from "../../lab/errors";
import { isObject, isSame } from "../../scene/paths";
import { download } from "../../ui/download";
import { type Lesson, readLesson } from "../schema";
import { sheetId } from "./sheet";
import {
  entryFor,
  type Homework,
  homeworkOn,
  keepHomework,
  type StepWork,
  workOnStep,
} from "./students";

const count = v.optional(v.pipe(v.number(), v.integer(), v.minValue(1)));

const handIn = v.object({
  version: v.literal(1),
  name: v.string(),
  id: v.pipe(v.string(), v.trim(), v.nonEmpty()),
  changed: v.optional(v.string(), ""),
  work: v.array(
    v.object({
      step_id: v.optional(v.string()),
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

function isBegun({ answer, scene }: StepWork): boolean {
  return !!(answer || scene);
}

/** Saves a student's work with their copy of the sheet, so that the file is all that another computer needs. */
export function saveHandIn(sheet: Lesson, { name, id, changed, work }: Homework): void {
  const inOrder = sheet.steps.map((_, step) => workOnStep(sheet, work, step)).filter(isBegun);
  const file = { version: 1, hand_in: sheetId(sheet), name, id, changed, work: inOrder, sheet };
  const stem = [name, id, sheet.title].map((part) => [...part].slice(0, 24).join("")).join(" ");
  download(`${stem}.json`, `${JSON.stringify(file, null, 2)}\n`);
}

/**
 * A file's work together with this browser's. Where both have an answer to a step, or both a scene, and they
 * differ, the student chooses.
 */
function merged(sheet: Lesson, here: Homework, file: Homework): Homework {
  const pairs = [...sheet.steps.keys()].map(
    (step) =>
      [here, file].map(({ work }) => withoutBlanks(workOnStep(sheet, work, step))) as [
        StepWork,
        StepWork,
      ],
  );
  const differ = ([a, b]: [StepWork, StepWork]): boolean => !isSame({ ...a, ...b }, { ...b, ...a });
  const exercises = pairs.filter(differ).flatMap(([{ exercise }]) => exercise ?? []);
  const isFileNewer = file.changed >= here.changed;
  const question = `This browser and the file have different work on exercise ${exercises.join(", ")}. The file is the ${isFileNewer ? "newer" : "older"}. Take the file's? Cancel keeps this browser's.`;
  const takesFile = exercises.length > 0 ? confirm(question) : isFileNewer;
  const work = pairs.map(([a, b]) => (takesFile ? { ...a, ...b } : { ...b, ...a })).filter(isBegun);
  // The file's copy of the sheet may be older, and lack a step.
  const used = sheet.steps.map((_, step) => entryFor(sheet, here.work, step));
  work.push(...here.work.filter((one) => !used.includes(one)));
  return { ...file, work, changed: isFileNewer ? file.changed : here.changed };
}

function withoutBlanks(work: StepWork): StepWork {
  return Object.fromEntries(Object.entries(work).filter(([, value]) => value));
}

/** Takes a hand-in's work into this browser, and returns its sheet. */
export function resumeHandIn(value: unknown): Lesson {
  const result = v.safeParse(handIn, value, { abortEarly: true });
  if (!result.success)
    throw new BadInput(`This hand-in is damaged, at ${v.getDotPath(result.issues[0])}.`);
  const { version, sheet: written, ...read } = result.output;
  const sheet = { ...readLesson(written), student_copy: true };
  const fromFile = read as Homework;
  const here = homeworkOn(sheet, fromFile.id);
  keepHomework(sheet, here ? merged(sheet, here, fromFile) : fromFile);
  return sheet;
}
