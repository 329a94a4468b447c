/** The lecturer's part of a lesson's card, over one student's work: its mark, and the way to the next student's. */

import { ChevronDown, ChevronUp } from "lucide";
import type { JSX } from "preact";
import type { Row } from "../../generated/types";
import { report } from "../../lab/trouble";
import { numberIn } from "../../scene/units";
import { IconButton } from "../../ui/Icon";
import { TextField, useTyping } from "../../ui/inputs";
import { lesson, place } from "../progress";
import {
  type ClassMarks,
  classMarks,
  giveMark,
  isLeftToLecturer,
  markOf,
  openWork,
} from "./classMarks";
import { StepChoice } from "./HomeworkBar";

function ExerciseMark({
  table,
  row,
  exercise,
}: {
  table: ClassMarks;
  row: Row;
  exercise: number;
}): JSX.Element {
  const most = table.columns[exercise]?.marks ?? 0;
  const mark = markOf(table, row, exercise);
  const { text, type, leave } = useTyping(`${mark?.marks ?? ""}`);
  const read = (typed: string): number | undefined => {
    const number = numberIn(typed);
    return number !== undefined && number >= 0 && number <= most ? number : undefined;
  };
  const give = (typed: string): void => {
    type(typed);
    giveMark(table, row, exercise, read(typed));
  };
  const isFaulty = text.trim() !== "" && read(text) === undefined;
  const isToBeRead = isLeftToLecturer(row, exercise) && table.columns[exercise]?.is_written;
  return (
    <>
      <div class="field" onFocusOut={leave}>
        <TextField label="Mark" value={text} onChange={give} />
      </div>
      <span role="status" class={isFaulty ? "fault" : undefined}>
        {isFaulty ? "Expected from 0 to" : "out of"} {most}.{" "}
        {!isToBeRead && (mark?.remark ?? row.marks[exercise]?.remark)}
      </span>
    </>
  );
}

export function ReviewBar({ onShowMarks }: { onShowMarks(): void }): JSX.Element | undefined {
  const table = classMarks.value;
  const review = lesson.value?.review;
  const row = review && table?.rows[review.row];
  // Undo can lead back to a hand-in of an earlier marking.
  if (!table || !review || row?.id !== review.id || lesson.value?.content !== table.sheet)
    return undefined;

  const { step } = place.value;
  const exercise = table.columns.findIndex((column) => column.step === step);
  const marked = [...table.rows.keys()].filter((k) => !table.rows[k]?.fault);
  const turn = (icon: typeof ChevronUp, label: string, by: number): JSX.Element => {
    const other = marked[marked.indexOf(review.row) + by];
    const open = (): void => void openWork(table, other ?? 0, step).catch(report);
    return <IconButton icon={icon} label={label} disabled={other === undefined} onClick={open} />;
  };
  return (
    <div class="homework-bar">
      <strong class="student">
        <bdi>{review.name}</bdi> (<bdi>{review.id}</bdi>)
      </strong>
      {exercise >= 0 && (
        <ExerciseMark
          key={`${review.row} ${exercise}`}
          table={table}
          row={row}
          exercise={exercise}
        />
      )}
      <StepChoice sheet={table.sheet} work={review.work} />
      {turn(ChevronUp, "Previous student", -1)}
      {turn(ChevronDown, "Next student", 1)}
      <button type="button" onClick={onShowMarks}>
        All marks
      </button>
    </div>
  );
}
