/** A homework sheet is a lesson with marks for its exercises. */

import type { LessonFile } from "../../generated/types";
import { builtIn } from "../../scene/library";
import { withChanges } from "../../scene/paths";
import type { Lesson, Step } from "../schema";

export function isSheet({ steps, student_copy }: Lesson): boolean {
  return !!student_copy || steps.some(({ exercise }) => exercise?.marks != null);
}

/** The name by which hand-ins know a sheet. */
export function sheetId({ id, title }: Lesson): string {
  return id ?? title;
}

/** A step's exercise's number among the sheet's, from 1. Undefined if the step has none. */
export function exerciseNumber({ steps }: Lesson, step: number): number | undefined {
  return (
    steps[step]?.exercise && steps.slice(0, step + 1).filter(({ exercise }) => exercise).length
  );
}

/** All of a lesson that the lab needs to draw variants and to mark, with the built-in scenes that it names. */
export function forTheLab({ pictures, steps, ...lesson }: Lesson): LessonFile {
  const names = steps.flatMap(({ scene }) => (typeof scene === "string" ? scene : []));
  return {
    lesson: {
      ...lesson,
      steps: steps.map(({ id, scene, set, exercise }) => ({ id, scene, set, exercise })),
    },
    scenes: Object.fromEntries(names.map((name) => [name, builtIn(name)])),
  };
}

/** The keys of an exercise that a student may see. Any other is left out, even one of a later release. */
const OPEN_KEYS = ["unit", "tolerance", "goals", "may_change", "written", "hint", "marks"];

function withoutAnswer({ answer, exercise, ...step }: Step): Step {
  if (!exercise) return step;
  const open = Object.fromEntries(
    Object.entries(exercise).filter(([key]) => OPEN_KEYS.includes(key)),
  );
  const isNumber = !exercise.goals && !exercise.written;
  return {
    ...step,
    exercise: { ...(isNumber && { number: true }), ...open, marks: exercise.marks ?? 1 },
  };
}

/** A lesson without the pictures that none of its texts shows. */
export function withoutUnusedPictures(lesson: Lesson): Lesson {
  const texts = lesson.steps.flatMap(({ text, question, answer, exercise }) => [
    text,
    question,
    answer?.text,
    exercise?.hint,
  ]);
  // A picture's name follows "](" in the text, or ": " in a link's definition.
  const addresses = [...texts.join("\n").matchAll(/\](?:\(|:)\s*(?:<([^>]*)>|([^\s)]+))/g)].map(
    ([, wrapped, bare]) => wrapped ?? bare,
  );
  const used = Object.entries(lesson.pictures ?? {}).filter(([name]) => addresses.includes(name));
  return withChanges(lesson, { pictures: used.length > 0 ? Object.fromEntries(used) : null });
}

/** The sheet with its questions and goals, but no right numbers, no reveals, and no pictures of theirs. */
export function studentCopy(sheet: Lesson): Lesson {
  const { steps, ...rest } = sheet;
  return withoutUnusedPictures({ ...rest, student_copy: true, steps: steps.map(withoutAnswer) });
}
