/** The fields of one step: its words and pictures, its exercise, and what it shows and hides. */

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { report, troubleOf } from "../../lab/trouble";
import { ESSENTIAL } from "../../panel/Controls";
import { CONTROL_NAMES, type ControlName } from "../../panel/names";
import { FIGURES } from "../../run/figures";
import type { HIDEABLE } from "../../run/hiddenReadings";
import { builtIn } from "../../scene/library";
import { Fold, TextField } from "../../ui/inputs";
import { LessonText } from "../LessonText";
import { isTextOnly, place } from "../progress";
import type { Lesson, Step } from "../schema";
import { ExerciseFields } from "./ExerciseFields";
import { Checks, TextArea } from "./fields";
import { changeDraft, changeStep, editedStep, lessonDraft } from "./lessonDraft";
import { embedded } from "./pictures";
import { keysOfView } from "./view";

const HIDEABLE_WORDS: Record<(typeof HIDEABLE)[number], string> = {
  error: "Error",
  estimate: "Estimate",
  energy: "Energy",
  capacitance: "Capacitance",
  impedance: "Impedance",
  gain: "Gain and pattern",
  condition: "Condition number",
  resonance: "Resonances",
  "later-resonances": "Later resonances",
  "div-b": "div B",
  cells: "Cells",
  unknowns: "Unknowns",
  limit: "CFL limit",
  dispersion: "Dispersion's forecast",
  entries: "Matrix entries",
  warnings: "Warnings",
  live: "Live tab",
  convergence: "Order tab",
  stability: "Stability tab",
  "dispersion-tab": "Dispersion tab",
  measure: "Measure tab",
  cell: "Working tab",
  draw: "Draw",
  mesher: "The mesher",
  scheme: "Scheme editor",
};

const CONTROL_WORDS = Object.fromEntries(
  CONTROL_NAMES.map((name) => [name, name.replace("-", " ")]),
) as Record<ControlName, string>;

/** The titles of a step's scene and figure, as one short label. */
export function viewInWords({ scene, figure, beside }: Step): string {
  if (scene === undefined) return "Text alone";
  let title: unknown;
  try {
    title = typeof scene === "string" ? builtIn(scene).title : scene.title;
  } catch {
    title = scene;
  }
  const shown = figure === "field" ? beside : (figure ?? beside);
  return [title || "A scene", shown && FIGURES[shown].title].filter(Boolean).join(": ");
}

function AddPicture(): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const fault = useSignal("");
  const add = async (file: File): Promise<void> => {
    const step = editedStep.value;
    const source = await embedded(file);
    const { pictures = {}, steps = [] } = lessonDraft.value ?? {};
    const names = Array.from(
      { length: Object.keys(pictures).length + 1 },
      (_, k) => `picture-${k + 1}`,
    );
    const name = names.find((one) => !(one in pictures));
    const description = file.name.replace(/\.\w+$/, "").replace(/[^\p{L}\p{M}\p{N}]+/gu, " ");
    const text = `${steps[step]?.text ?? ""}\n\n![${description}](${name})`.trimStart();
    changeDraft({ pictures: { ...pictures, [`${name}`]: source }, [`steps.${step}.text`]: text });
  };
  const onChange = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
    const [file] = currentTarget.files ?? [];
    fault.value = "";
    if (file)
      add(file).catch((error) => {
        fault.value = troubleOf(error).message;
      });
    currentTarget.value = "";
  };
  return (
    <>
      <button type="button" onClick={() => input.current?.click()}>
        Add a picture
      </button>
      <input ref={input} id="picture" type="file" accept="image/*" hidden onChange={onChange} />
      <small class="fault" role="status">
        {fault.value}
      </small>
    </>
  );
}

export function StepFields({ lesson, step }: { lesson: Lesson; step: Step }): JSX.Element {
  const setAnswer = (text: string): void => {
    const hasMore = Object.entries(step.answer ?? {}).some(
      ([key, value]) => key !== "text" && JSON.stringify(value) !== "{}",
    );
    changeStep({ answer: text || hasMore ? { set: {}, ...step.answer, text } : null });
  };
  return (
    <div class="stack">
      <div class="row end">
        <p class="hint">{viewInWords(step)}</p>
        <button
          type="button"
          disabled={isTextOnly.value || (!!step.exercise && place.value.isRevealed)}
          onClick={() => keysOfView().then(changeStep, report)}
        >
          Use the present view
        </button>
        {lesson.markdown && <AddPicture />}
      </div>
      <div class="text-and-preview">
        <TextArea
          label="Text"
          rows={9}
          value={step.text}
          onChange={(text) => changeStep({ text })}
        />
        <section class="lesson" aria-label="The text as it will look" tabindex={0}>
          <LessonText lesson={lesson} text={step.text} />
        </section>
      </div>
      <TextField
        label="A question for the room"
        value={step.question ?? ""}
        onChange={(question) => changeStep({ question: question || null })}
      />
      <ExerciseFields lesson={lesson} step={step} />
      <TextArea
        label="Worked answer, shown by Reveal"
        rows={2}
        value={step.answer?.text ?? ""}
        onChange={setAnswer}
      />
      {step.scene !== undefined && (
        <div>
          <Fold title="Controls on a projector or a phone">
            <Checks
              label="Controls"
              value={step.controls ?? ESSENTIAL}
              options={CONTROL_WORDS}
              onChange={(controls) => changeStep({ controls })}
            />
          </Fold>
          <Fold title="Hide until the answer">
            <Checks
              label="Hidden"
              value={step.hide ?? []}
              options={HIDEABLE_WORDS}
              onChange={(hide) => changeStep({ hide: hide.length > 0 ? hide : null })}
            />
          </Fold>
        </div>
      )}
    </div>
  );
}
