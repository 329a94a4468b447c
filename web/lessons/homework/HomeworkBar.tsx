/** A student's part of a lesson's card: who they are, their own numbers, and the button that saves their hand-in. */

import { useSignal } from "@preact/signals";
import { Download } from "lucide";
import type { JSX } from "preact";
import { report } from "../../lab/trouble";
import { IconButton } from "../../ui/Icon";
import { Select, TextField, Toggle } from "../../ui/inputs";
import { goToStep, homework, lesson, place, posed, startLesson, variant } from "../progress";
import type { Lesson } from "../schema";
import { saveHandIn } from "./handIn";
import { exerciseNumber } from "./sheet";
import {
  foldedId,
  type Homework,
  homeworkOn,
  isHomeworkUnsaved,
  keepHomework,
  type StepWork,
  workOnStep,
} from "./students";

/** The lab keeps so many characters of a name or an ID. */
const MAX_LENGTH = 200;

interface FormProps {
  sheet: Lesson;
  /** The student who is changing their name or ID. */
  present?: Homework;
  onDone?(): void;
}

/** The work that goes with a student to a corrected ID. With variants, their scenes are of other problems. */
function carriedOver(sheet: Lesson, { work }: Homework): StepWork[] {
  return sheet.variants ? work.map(({ scene, pane, ...rest }) => rest) : work;
}

export function StudentForm({ sheet, present, onDone }: FormProps): JSX.Element {
  const name = useSignal(present?.name ?? "");
  const id = useSignal(present?.id ?? "");
  const keepsWork = useSignal(true);
  const isNewId =
    !!present && foldedId(present.id) !== foldedId(id.value) && !homeworkOn(sheet, id.value);

  const begin = (event: Event): void => {
    event.preventDefault();
    const work = isNewId && keepsWork.value ? carriedOver(sheet, present) : [];
    const earlier = homeworkOn(sheet, id.value) ?? { work, changed: new Date().toISOString() };
    keepHomework(sheet, { ...earlier, name: name.value.trim(), id: id.value.trim() });
    onDone?.();
    if (lesson.value) startLesson(lesson.value, place.value.step).catch(report);
  };
  const field = (label: string, text: typeof name): JSX.Element => (
    <TextField
      label={label}
      value={text.value}
      onChange={(typed) => {
        text.value = [...typed].slice(0, MAX_LENGTH).join("");
      }}
    />
  );
  return (
    <form class="student-form stack" onSubmit={begin}>
      {!present && sheet.summary && <p>{sheet.summary}</p>}
      <div class="row">
        {field("Your name", name)}
        {field("Your ID", id)}
        <button type="submit" class="primary" disabled={!name.value.trim() || !id.value.trim()}>
          {present ? "Go on" : "Begin"}
        </button>
      </div>
      {isNewId && (
        <Toggle
          label="It is still me: keep my answers"
          value={keepsWork.value}
          onChange={(on) => {
            keepsWork.value = on;
          }}
        />
      )}
      <small class="hint">
        {sheet.variants && "Your numbers are drawn from your ID, so type it exactly. "}
        Your work stays in this browser until you save it as a file. To go on from another computer,
        open that file there.
      </small>
    </form>
  );
}

/** The values that were drawn for this student, of the parameters that the step has. */
export function DrawnValues(): JSX.Element | undefined {
  const paths = posed.value?.drawn.map((path) => path.toLowerCase()) ?? [];
  const values =
    variant.value?.values.filter(([name]) => paths.includes(`parameters.${name.toLowerCase()}`)) ??
    [];
  if (values.length === 0) return undefined;
  return (
    <p class="drawn">
      {homework.value ? "Your numbers" : "One variant"}:{" "}
      {values.map(([name, value]) => `${name} = ${value}`).join(", ")}
    </p>
  );
}

/** Goes to any step, and shows which exercises have been worked on. */
export function StepChoice({ sheet, work }: { sheet: Lesson; work: StepWork[] }): JSX.Element {
  const labelOf = (step: number): string => {
    const number = exerciseNumber(sheet, step);
    if (!number) return `Step ${step + 1}`;
    const { answer, scene } = workOnStep(sheet, work, step);
    const isBegun = sheet.steps[step]?.exercise?.goals ? scene : answer?.trim();
    return `Exercise ${number}${isBegun ? "" : " (blank)"}`;
  };
  return (
    <Select
      label="Go to"
      value={`${place.value.step}`}
      options={Object.fromEntries(sheet.steps.map((_, step) => [step, labelOf(step)]))}
      onChange={(step) => goToStep(Number(step))}
    />
  );
}

export function HomeworkBar({ sheet }: { sheet: Lesson }): JSX.Element | undefined {
  const student = homework.value;
  const isChanging = useSignal(false);
  if (!student) return undefined;
  const toggle = (): void => {
    isChanging.value = !isChanging.value;
  };
  if (isChanging.value) return <StudentForm sheet={sheet} present={student} onDone={toggle} />;
  return (
    <div class="homework-bar">
      <StepChoice sheet={sheet} work={student.work} />
      <span class="student">
        <bdi>{student.name}</bdi> (<bdi>{student.id}</bdi>)
      </span>
      <button type="button" class="quiet" onClick={toggle}>
        Change
      </button>
      <IconButton
        worded
        icon={Download}
        label="Save my hand-in"
        onClick={() => saveHandIn(sheet, student)}
      />
      {isHomeworkUnsaved.value && (
        <p class="note warning">
          This browser will not keep your work. Save your hand-in before you leave.
        </p>
      )}
    </div>
  );
}
