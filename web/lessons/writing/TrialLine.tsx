/** Says what a step's exercise takes as right, from a run of it. */

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { Cancelled, LabClient } from "../../lab/client";
import { troubleOf } from "../../lab/trouble";
import { forTheLab } from "../homework/sheet";
import type { Lesson } from "../schema";

/** The run starts once the typing has paused for this many milliseconds. */
const DELAY = 400;

const worker = new LabClient("trial");

export function TrialLine({ lesson, step }: { lesson: Lesson; step: number }): JSX.Element {
  const found = useSignal({ text: "", isFault: false });
  const { scene, set, exercise: { hint, marks, ...exercise } = {} } = lesson.steps[step] ?? {};
  const problem = JSON.stringify([scene, set, exercise, lesson.variants]);

  // `problem` holds all of the lesson that the run depends on.
  useEffect(() => {
    found.value = { text: "Trying the exercise…", isFault: false };
    const run = async (): Promise<void> => {
      try {
        const { text, is_solved_at_start } = await worker.ask({
          ask: "trial",
          sheet: forTheLab(lesson),
          step,
        });
        found.value = { text, isFault: is_solved_at_start };
      } catch (error) {
        if (!(error instanceof Cancelled))
          found.value = { text: `It cannot be marked: ${troubleOf(error).message}`, isFault: true };
      }
    };
    const timer = setTimeout(run, DELAY);
    return () => {
      clearTimeout(timer);
      if (worker.isBusy) worker.stop();
    };
  }, [problem]);
  return (
    <p class={`trial ${found.value.isFault ? "fault" : "hint"}`} role="status">
      {found.value.text}
    </p>
  );
}
