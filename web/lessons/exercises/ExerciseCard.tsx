/** The part of a lesson's card in which an exercise is answered and marked. */

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useId } from "preact/hooks";
import type { GoalResult, WantedNumber } from "../../generated/types";
import { refusal } from "../../run/engine";
import { can } from "../../scene/methods";
import { paneScene } from "../../scene/store";
import { Failure } from "../../tabs/Failure";
import { Prose } from "../../ui/Maths";
import { LessonText } from "../LessonText";
import { homework, lesson, place } from "../progress";
import type { Step } from "../schema";
import {
  answerTo,
  exerciseStep,
  handInAnswer,
  numberMarking,
  sceneMarking,
  statement,
  typeAnswer,
} from "./marking";
import { workOn } from "./work";

/** The most characters in a written answer. */
const MAX_WRITTEN = 20_000;

function NumberAnswer({ step, wanted }: { step: Step; wanted: WantedNumber }): JSX.Element {
  const id = useId();
  const answer = answerTo(step);
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    void handInAnswer(step);
  };
  return (
    <form class="answer" onSubmit={onSubmit}>
      <label for={id}>Your answer</label>
      <input
        id={id}
        type="text"
        maxLength={200}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        aria-describedby={`${id}-wanted`}
        value={answer}
        readOnly={!!lesson.value?.review}
        onInput={(event) => typeAnswer(step, event.currentTarget.value)}
        onBlur={() => wanted.can_be_checked || handInAnswer(step)}
      />
      <span id={`${id}-wanted`}>
        {wanted.unit} <small>to within {wanted.tolerance}</small>
      </span>
      {wanted.can_be_checked && (
        <button type="submit" disabled={answer.trim() === ""}>
          Check
        </button>
      )}
    </form>
  );
}

function WrittenAnswer({ step }: { step: Step }): JSX.Element {
  const id = useId();
  return (
    <div class="answer written">
      <label for={id}>Your written answer</label>
      <textarea
        id={id}
        rows={3}
        maxLength={MAX_WRITTEN}
        value={answerTo(step)}
        readOnly={!!lesson.value?.review}
        onInput={(event) => typeAnswer(step, event.currentTarget.value)}
      />
    </div>
  );
}

function Goal({ text, result }: { text: string; result: GoalResult | undefined }): JSX.Element {
  const [kind, sign, words] = result?.is_met ? ["met", "✓", "Met:"] : ["unmet", "✗", "Not met:"];
  return (
    <li class={result && kind}>
      <span class="sign" aria-hidden="true">
        {result ? sign : "○"}
      </span>
      {result && <span class="unseen">{words}</span>} <Prose text={text} />{" "}
      {result && (
        <small>{result.found === null ? "this run has none" : `yours is ${result.found}`}</small>
      )}
    </li>
  );
}

/** What the last marking came to, or that it is still to come. */
function Verdict({ step, hasGoals }: { step: Step; hasGoals: boolean }): JSX.Element {
  const { value: marking, failure } = hasGoals ? sceneMarking : numberMarking;
  const isWaiting = hasGoals && !marking && !failure && !refusal.value;
  return (
    <div class="mark" role="status" aria-busy={isWaiting}>
      {isWaiting && <span class="hint">Running to the end…</span>}
      {can(paneScene.value.method, "time_stepping") && !!marking?.goals.length && (
        <span class="hint">At the end time.</span>
      )}
      {marking?.remark && <span class="unmet">{marking.remark}</span>}
      {marking?.is_right ? (
        <span class="solved">{hasGoals ? "Solved" : "Right"}</span>
      ) : (
        !homework.value && workOn(step).isSolved && <span class="solved">Solved before</span>
      )}
      <Failure of="That cannot be marked" trouble={failure} />
    </div>
  );
}

function Exercise({ step }: { step: Step }): JSX.Element | undefined {
  const showsHint = useSignal(false);
  if (!statement.value) return <Failure of="This exercise has a mistake" trouble={located()} />;
  const { number, goals, is_written, hint, marks } = statement.value;
  return (
    <div class="exercise">
      {number && <NumberAnswer step={step} wanted={number} />}
      {is_written && <WrittenAnswer step={step} />}
      {goals.length > 0 && (
        <ul class="goals" aria-label="Goals">
          {goals.map((text, k) => (
            <Goal key={k} text={text} result={sceneMarking.value?.goals[k]} />
          ))}
        </ul>
      )}
      {marks !== null && <small>{marks === 1 ? "1 mark" : `${marks} marks`}</small>}
      {hint && (
        <button
          type="button"
          aria-expanded={showsHint.value}
          onClick={() => {
            showsHint.value = !showsHint.value;
          }}
        >
          Hint
        </button>
      )}
      <Verdict step={step} hasGoals={goals.length > 0} />
      {hint && showsHint.value && (
        <LessonText lesson={lesson.value?.content ?? {}} text={hint} class="advice" />
      )}
    </div>
  );
}

/** The mistake in an exercise, with its place in the lesson's file. */
function located(): typeof statement.failure {
  const fault = statement.failure;
  return fault && { ...fault, message: `steps.${place.value.step}.${fault.key}: ${fault.message}` };
}

export function ExerciseCard(): JSX.Element | undefined {
  const step = exerciseStep.value;
  return step && <Exercise key={step} step={step} />;
}
