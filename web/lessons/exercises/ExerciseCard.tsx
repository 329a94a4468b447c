/** The part of a lesson's card in which an exercise is answered and marked. */

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useId } from "preact/hooks";
import type { GoalResult, WantedNumber } from "../../generated/types";
import { hasTime, refusal } from "../../run/engine";
import { Failure } from "../../tabs/Failure";
import { Prose } from "../../ui/Maths";
import { place } from "../progress";
import type { Step } from "../schema";
import {
  exerciseStep,
  handInAnswer,
  numberMarking,
  sceneMarking,
  statement,
  typeAnswer,
} from "./marking";
import { workOn } from "./work";

function NumberAnswer({ step, wanted }: { step: Step; wanted: WantedNumber }): JSX.Element {
  const id = useId();
  const { answer } = workOn(step);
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
        onInput={(event) => typeAnswer(step, event.currentTarget.value)}
      />
      <span id={`${id}-wanted`}>
        {wanted.unit} <small>to within {wanted.tolerance}</small>
      </span>
      <button type="submit" disabled={answer.trim() === ""}>
        Check
      </button>
    </form>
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
      {hasTime.value && !!marking?.goals.length && <span class="hint">At the end time.</span>}
      {marking?.remark && <span class="unmet">{marking.remark}</span>}
      {marking?.is_right ? (
        <span class="solved">{hasGoals ? "Solved" : "Right"}</span>
      ) : (
        workOn(step).isSolved && <span class="solved">Solved before</span>
      )}
      <Failure of="That cannot be marked" trouble={failure} />
    </div>
  );
}

function Exercise({ step }: { step: Step }): JSX.Element | undefined {
  const showsHint = useSignal(false);
  if (!statement.value) return <Failure of="This exercise has a mistake" trouble={located()} />;
  const { number, goals, hint } = statement.value;
  return (
    <div class="exercise">
      {number ? (
        <NumberAnswer step={step} wanted={number} />
      ) : (
        <ul class="goals" aria-label="Goals">
          {goals.map((text, k) => (
            <Goal key={k} text={text} result={sceneMarking.value?.goals[k]} />
          ))}
        </ul>
      )}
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
      <Verdict step={step} hasGoals={!number} />
      {hint && showsHint.value && (
        <p class="advice">
          <Prose text={hint} />
        </p>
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
