/** Has the lab mark the present step's exercise: a number when it is handed in, and goals as the scene changes. */

import { computed, effect, untracked } from "@preact/signals";
import type { Marking, Statement } from "../../generated/types";
import { LabClient, reader } from "../../lab/client";
import { loaded, refusal } from "../../run/engine";
import { follow } from "../../run/follow";
import { Outcome } from "../../run/outcomes";
import { paneOf } from "../../scene/panes";
import { definitions } from "../../scene/parameters";
import { runKey } from "../../scene/problem";
import { activePane, draft, paneScene } from "../../scene/store";
import { workOnStep } from "../homework/students";
import {
  currentStep,
  homework,
  isTextOnly,
  lesson,
  place,
  posed,
  recordHomework,
} from "../progress";
import type { Step } from "../schema";
import { recordWork, workOn } from "./work";

/** Goals are marked once the scene has been left alone for this many milliseconds. */
const REST_DELAY = 300;

/** The step whose exercise is open. A revealed answer closes it, as the answer's scene is not the student's. */
export const exerciseStep = computed(() =>
  currentStep.value?.exercise && !place.value.isRevealed ? currentStep.value : undefined,
);

export const statement = new Outcome<Statement | undefined>(undefined);
export const numberMarking = new Outcome<Marking | undefined>(undefined);
export const sceneMarking = new Outcome<Marking | undefined>(undefined);

/** A right number may take a run, which must not hold up the page's quick questions. */
const checker = new LabClient("answers");

/** The present step's answer as it was last typed. Homework has a store of its own. */
export function answerTo(step: Step): string {
  const content = lesson.value?.content;
  if (!content || !homework.value) return workOn(step).answer;
  return workOnStep(content, homework.value.work, place.value.step).answer ?? "";
}

function recordIfRight(step: Step, marking: Marking): Marking {
  if (marking.is_right && !homework.peek()) recordWork(step, { isSolved: true });
  return marking;
}

export function typeAnswer(step: Step, answer: string): void {
  if (homework.value) recordHomework({ answer });
  else recordWork(step, { answer });
  numberMarking.clear();
}

export async function handInAnswer(step: Step): Promise<void> {
  const answer = answerTo(step);
  if (!posed.value || answer.trim() === "") return;
  const lab = step.exercise?.reading ? checker : reader;
  const marked = lab.ask({
    ask: "mark_number",
    exercise: step.exercise,
    posed: posed.value,
    answer,
  });
  const stands = (): boolean => exerciseStep.value === step && answerTo(step) === answer;
  await numberMarking.settle(
    marked.then((marking) => recordIfRight(step, marking)),
    () => (stands() ? "current" : "withdrawn"),
  );
}

function followStatement(): void {
  effect(() => {
    const step = exerciseStep.value;
    statement.clear();
    numberMarking.clear();
    if (!step) return;
    const asked = reader.ask({
      ask: "exercise",
      exercise: step.exercise,
      posed: posed.value ?? { scene: {}, drawn: [] },
    });
    void statement.settle(asked, () => (exerciseStep.peek() === step ? "current" : "withdrawn"));
  });
}

/** All that a marking depends on in the active pane, once that pane's scene is the one that is running. */
const runningKey = computed(() => {
  const keyOf = (scene: typeof paneScene.value): string =>
    runKey(scene) + JSON.stringify(scene.probes);
  const key = keyOf(paneScene.value);
  const running = loaded.value && !refusal.value && paneOf(loaded.value.scene, activePane.value);
  return running && keyOf(running) === key ? key + JSON.stringify(definitions.value) : undefined;
});

function followGoals(): void {
  follow(
    "marking",
    () => {
      const step = exerciseStep.value;
      const problem = posed.value;
      if (
        !step ||
        !problem ||
        isTextOnly.value ||
        !statement.value?.goals.length ||
        !runningKey.value
      )
        return undefined;
      const pane = activePane.value;
      const scene = untracked(() => draft.value.written);
      return async (lab) =>
        recordIfRight(
          step,
          await lab.ask({
            ask: "mark_scene",
            exercise: step.exercise,
            posed: problem,
            scene,
            pane,
          }),
        );
    },
    sceneMarking,
    REST_DELAY,
  );
}

export function startExercises(): void {
  followStatement();
  followGoals();
}
