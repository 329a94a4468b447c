/** The files of a course, among those that a user picks or drops: a lesson, a hand-in, or a sheet and a class's hand-ins. */

import { Refusal, reader } from "../lab/client";
import { BadInput } from "../lab/errors";
import { classMarks, markClass } from "../lessons/homework/classMarks";
import { isHandIn, resumeHandIn } from "../lessons/homework/handIn";
import { isSheet } from "../lessons/homework/sheet";
import { lesson } from "../lessons/progress";
import { type Lesson, readLesson } from "../lessons/schema";
import { isObject, isSame } from "../scene/paths";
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
  isObject(value) && "steps" in value && !isHandIn(value);

/** A sheet with its answers, and its file unless it is the one that is open. */
interface Candidate {
  sheet: Lesson;
  file?: File;
}

/** The sheet to mark by. A student may have handed in any lesson, so one that the hand-ins name comes first. */
function chooseSheet(files: File[], contents: unknown[]): Candidate | undefined {
  const named = contents.filter(isHandIn).map(({ hand_in }) => hand_in);
  const isNamed = ({ id, title }: { id?: unknown; title?: unknown }): boolean =>
    named.includes(id ?? title);
  const sheet = [lesson.value?.content, classMarks.value?.sheet].find(
    (one) => one && isSheet(one) && !one.student_copy && isNamed(one),
  );
  const open = sheet && { sheet };

  const withAnswers = contents.filter(isLesson).filter(({ student_copy }) => !student_copy);
  const dropped = open || withAnswers.some(isNamed) ? withAnswers.filter(isNamed) : withAnswers;
  const fileOf = (one: unknown): File => files[contents.indexOf(one)] as File;
  const [first] = dropped;
  if (dropped.length > 1 && !open) {
    const names = dropped.map((one) => fileOf(one).name).join(", ");
    throw new BadInput(
      `Any of these could be the sheet: ${names}. Open yours first, and then the hand-ins.`,
    );
  }
  if (!first || dropped.length > 1) return open;

  const found = { sheet: readLesson(first), file: fileOf(first) };
  const question = `${found.file.name} differs from the sheet that is open. Mark by that file? Cancel marks by the open sheet.`;
  return !open || isSame(open.sheet, found.sheet) || confirm(question) ? found : open;
}

/** Hand-ins that come without their sheet join those that are marked already, or replace any of the same name. */
function handInsFor({ sheet, file }: Candidate, files: File[]): File[] {
  const earlier = !file && classMarks.value?.sheet === sheet ? classMarks.value.files : [];
  const kept = earlier.filter(({ name }) => !files.some((one) => one.name === name));
  return [...kept, ...files.filter((one) => one !== file)];
}

/** Opens or marks the files. False if they are none of a course's. */
export async function openCoursework(files: File[]): Promise<boolean> {
  const contents = await Promise.all(files.map(contentsOf));
  const [only] = files.length === 1 ? contents : [];
  if (!contents.some((one) => isHandIn(one) || isLesson(one))) return false;
  if (isLesson(only)) {
    await openLesson({ content: readLesson(only) });
    return true;
  }

  const chosen = chooseSheet(files, contents);
  if (chosen) await markClass(chosen.sheet, handInsFor(chosen, files), opens("marks"));
  else if (only) await openLesson({ content: resumeHandIn(only) });
  else
    throw new BadInput(
      "To mark hand-ins, choose the sheet's own file with them. The students' copy has no answers to mark by.",
    );
  return true;
}
