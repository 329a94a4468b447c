/** Has the lab check the lesson that is being written. */

import type { Parameter } from "../../generated/types";
import { reader } from "../../lab/client";
import { troubleOf } from "../../lab/trouble";
import { forTheLab } from "../homework/sheet";
import { sceneAt } from "../places";
import type { Lesson } from "../schema";

export interface Findings {
  /** The first mistake, if there is one. */
  fault: string | undefined;
  /** The parameters of all the steps' scenes. */
  parameters: Parameter[];
}

export async function checkLesson(lesson: Lesson): Promise<Findings> {
  const scenes = await Promise.allSettled(
    lesson.steps.map((_, step) => sceneAt(lesson, { step, isRevealed: false })),
  );
  const parameters = scenes.flatMap(
    (one) => (one.status === "fulfilled" && one.value?.parameters) || [],
  );
  const failed = scenes.find((one) => one.status === "rejected");
  if (failed)
    return {
      parameters,
      fault: `in step ${scenes.indexOf(failed) + 1}, ${troubleOf(failed.reason).message}`,
    };
  try {
    if (lesson.steps.some(({ exercise }) => exercise))
      await reader.ask({ ask: "register", sheet: forTheLab(lesson) });
    return { parameters, fault: undefined };
  } catch (error) {
    const { key, message } = troubleOf(error);
    return { parameters, fault: key ? `${key}: ${message}` : message };
  }
}
