/** The editor of the lesson that is being written: its list of steps, and one step's fields. */

import { useSignal } from "@preact/signals";
import { ArrowDown, ArrowUp, Trash2 } from "lucide";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { report } from "../../lab/trouble";
import { Dialog } from "../../ui/Dialog";
import { download } from "../../ui/download";
import { IconButton } from "../../ui/Icon";
import { TextField, Toggle } from "../../ui/inputs";
import { isSheet, withoutUnusedPictures } from "../homework/sheet";
import { startLesson } from "../progress";
import { type Lesson, MAX_STEPS, readLesson } from "../schema";
import { checkLesson, type Findings } from "./checking";
import { SheetId, StudentsCopy, Variants } from "./HomeworkFields";
import {
  addStep,
  changeDraft,
  chooseStep,
  editedStep,
  isDraftUnsaved,
  lessonDraft,
  moveStep,
  retitle,
  startDraft,
} from "./lessonDraft";
import { StepFields, viewInWords } from "./StepFields";
import { AddViewButton } from "./WritingBar";

/** The lesson is checked once the typing has paused for this many milliseconds. */
const CHECK_DELAY = 250;

function removeStep({ steps }: Lesson): void {
  const { text, exercise } = steps[editedStep.value] ?? {};
  if ((text || exercise) && !confirm(`Delete step ${editedStep.value + 1}, with its text?`)) return;
  changeDraft({ [`steps.${editedStep.value}`]: null });
}

function StepList({ lesson }: { lesson: Lesson }): JSX.Element {
  const { steps } = lesson;
  const at = editedStep.value;
  return (
    <div class="stack">
      <ol class="draft-steps">
        {steps.map((step, k) => (
          <li key={k}>
            <button type="button" aria-pressed={k === at} onClick={() => chooseStep(k)}>
              <strong>
                {k + 1}.{" "}
                {step.text
                  .replace(/!\[.*?\]\(.*?\)|[#*$\\]/g, "")
                  .trim()
                  .slice(0, 60) || "No text yet"}
              </strong>
              <small>
                {viewInWords(step)}
                {step.exercise && ", with an exercise"}
              </small>
            </button>
          </li>
        ))}
      </ol>
      {steps.length > 0 && (
        <div class="row">
          <IconButton
            icon={ArrowUp}
            label="Move the step up"
            disabled={at === 0}
            onClick={() => moveStep(-1)}
          />
          <IconButton
            icon={ArrowDown}
            label="Move the step down"
            disabled={at === steps.length - 1}
            onClick={() => moveStep(1)}
          />
          <IconButton icon={Trash2} label="Delete the step" onClick={() => removeStep(lesson)} />
        </div>
      )}
      <AddViewButton />
      <button
        type="button"
        disabled={steps.length >= MAX_STEPS}
        onClick={() => addStep({ text: "", set: {} })}
      >
        Add a step of text alone
      </button>
    </div>
  );
}

/** The findings on a lesson. `isCurrent` is false from a change until the lab has answered for it. */
function useFindings(lesson: Lesson): Findings & { isCurrent: boolean } {
  const found = useSignal<Findings & { of?: Lesson }>({ fault: undefined, parameters: [] });
  useEffect(() => {
    const check = async (): Promise<void> => {
      const findings = await checkLesson(lesson);
      if (lessonDraft.peek() === lesson) found.value = { ...findings, of: lesson };
    };
    const timer = setTimeout(() => check().catch(report), CHECK_DELAY);
    return () => clearTimeout(timer);
  }, [lesson, found]);
  return { ...found.value, isCurrent: found.value.of === lesson };
}

function Editor({ lesson, onClose }: { lesson: Lesson; onClose(): void }): JSX.Element {
  const { fault, parameters, isCurrent } = useFindings(lesson);
  const step = lesson.steps[editedStep.value];
  const finished = (): Lesson => readLesson(withoutUnusedPictures(lesson));
  const show = (content: Lesson, at: number): void => {
    onClose();
    startLesson({ content }, at).catch(report);
  };
  const save = (): void =>
    download(`${lesson.title}.json`, `${JSON.stringify(finished(), null, 2)}\n`);
  return (
    <div class="lesson-editor stack" aria-busy={!isCurrent}>
      <div class="row goal">
        <TextField label="The lesson's title" value={lesson.title} onChange={retitle} />
        <TextField
          label="Summary"
          value={lesson.summary}
          onChange={(summary) => changeDraft({ summary })}
        />
        {!lesson.markdown && (
          <Toggle label="Markdown" value={false} onChange={() => changeDraft({ markdown: true })} />
        )}
      </div>
      <div class="steps-and-fields">
        <StepList lesson={lesson} />
        {step ? (
          <StepFields key={editedStep.value} lesson={lesson} step={step} />
        ) : (
          <p class="hint">
            Set the page up as the class should see it, and add that view as a step. You can close
            this editor meanwhile: a bar over the field has the same button.
          </p>
        )}
      </div>
      {isSheet(lesson) && (
        <section class="stack" aria-label="Homework">
          <h3>Homework</h3>
          <SheetId sheet={lesson} />
          <Variants sheet={lesson} parameters={parameters} />
          {!fault && <StudentsCopy sheet={lesson} onTry={(copy) => show(copy, 0)} />}
        </section>
      )}
      <div class="row end editor-foot">
        <p class={fault || isDraftUnsaved.value ? "fault" : "hint"} role="status">
          {fault && `There is a mistake: ${fault}. `}
          {isDraftUnsaved.value
            ? "This browser will not keep the draft. Save it as a file before you leave."
            : !fault && "This browser keeps the draft."}
        </p>
        <button type="button" onClick={() => startDraft()}>
          New lesson
        </button>
        <button type="button" disabled={!step} onClick={() => show(finished(), editedStep.value)}>
          Preview
        </button>
        <button type="button" class="primary" disabled={!step} onClick={save}>
          Save the lesson
        </button>
      </div>
    </div>
  );
}

export function EditorDialog({ onClose }: { onClose(): void }): JSX.Element | null {
  const lesson = lessonDraft.value;
  if (!lesson) return null;
  return (
    <Dialog title="Write a lesson" wide onClose={onClose}>
      <Editor lesson={lesson} onClose={onClose} />
    </Dialog>
  );
}
