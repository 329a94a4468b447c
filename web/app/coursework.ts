/** The files of a course, among those that a user picks or drops: a lesson, a hand-in, or a sheet and a class's hand-ins. */

import { Refusal, reader } from "../lab/client";
import { BadInput } from "../lab/errors";
import { markClass } from "../lessons/homework/classMarks";
import { isHandIn, resumeHandIn } from "../lessons/homework/handIn";
import { isSheet, sheetId } from "../lessons/homework/sheet";
import { lesson } from "../lessons/progress";
import { type Lesson, readLesson } from "../lessons/schema";
import { isObject } from "../scene/paths";
import { opens } from "./dialog";
import { openLesson } from "./opening";

/** A larger JSON file is taken for a scene with a mesh in it, and is not parsed twice to find out. */
const MAX_BYTES = 32 << 20;

/** A file's JSON. Undefined if it is none, in which case whatever reads the file next says why. */
async function contentsOf(file: File): Promise<unknown> {
  if (file.size > MAX_BYTES || !/\.jsonc?$/i.test(file.name)) return undefined;
  return reader
    .ask({ ask: "parse", text: null }, { files: [[file.name, await file.arrayBuffer()]] })
    .catch((error) => {
      if (!(error instanceof Refusal)) throw error;
    });
}

const isLesson = (value: unknown): value is Record<string, unknown> =>
  isObject(value) && "steps" in value;

/** The sheet that is open with its answers, if some hand-in is for it. */
function openSheetFor(handIns: { hand_in: unknown }[]): Lesson | undefined {
  const open = lesson.value?.content;
  const isMarkable = open && isSheet(open) && !open.student_copy;
  return isMarkable && handIns.some(({ hand_in }) => hand_in === sheetId(open)) ? open : undefined;
}

/** Opens or marks the files. False if they are none of a course's. */
export async function openCoursework(files: File[]): Promise<boolean> {
  const contents = await Promise.all(files.map(contentsOf));
  const handIns = contents.filter(isHandIn);
  const lessons = contents.filter(isLesson);
  const [only] = files.length === 1 ? contents : [];
  if (handIns.length === 0 && lessons.length === 0) return false;
  if (isLesson(only)) {
    await openLesson({ content: readLesson(only) });
    return true;
  }

  // A student may have handed in the sheet itself, so the one to mark by is the one that has the answers.
  const withAnswers = lessons.filter(({ student_copy }) => !student_copy);
  if (withAnswers.length > 1) {
    const names = withAnswers.map((one) => files[contents.indexOf(one)]?.name).join(", ");
    throw new BadInput(
      `Several of these files are lessons with answers: ${names}. Choose one, with its hand-ins.`,
    );
  }
  const [dropped] = withAnswers;
  const sheet = dropped ? readLesson(dropped) : openSheetFor(handIns);
  if (sheet)
    await markClass(
      sheet,
      files.filter((_, k) => !dropped || contents[k] !== dropped),
      opens("marks"),
    );
  else if (only) await openLesson({ content: resumeHandIn(only) });
  else
    throw new BadInput(
      "To mark hand-ins, choose the sheet's own file with them. The students' copy has no answers to mark by.",
    );
  return true;
}
