/** A student's part of a lesson's card: their own numbers, the choice of step, and the button that saves their hand-in. */

import { useSignal } from "@preact/signals";
import { Download } from "lucide";
import type { JSX } from "preact";
import { IconButton } from "../../ui/Icon";
import { Select } from "../../ui/inputs";
import { goToStep, homework, lesson, place, posed, variant } from "../progress";
import type { Lesson } from "../schema";
import { saveHandIn } from "./handIn";
import { StudentForm } from "./StudentForm";
import { exerciseNumber } from "./sheet";
import { isHomeworkUnsaved, type StepWork, workOnStep } from "./students";

/** The values that were drawn for this student, of the parameters that the step has. */
export function DrawnValues(): JSX.Element | undefined {
  const paths = posed.value?.drawn.map((path) => path.toLowerCase()) ?? [];
  const values =
    variant.value?.values.filter(([name]) => paths.includes(`parameters.${name.toLowerCase()}`)) ??
    [];
  if (values.length === 0) return undefined;
  const whose = lesson.value?.review ? "Their" : "Your";
  return (
    <p class="drawn">
      {homework.value ? `${whose} numbers` : "One variant"}:{" "}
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
