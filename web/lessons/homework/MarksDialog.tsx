/** The table of a class's marks, which fills in as they are computed. */

import type { JSX } from "preact";
import type { Row } from "../../generated/types";
import { report } from "../../lab/trouble";
import { Dialog } from "../../ui/Dialog";
import { brief } from "../../ui/format";
import {
  type ClassMarks,
  cancelMarking,
  classMarks,
  isLeftToLecturer,
  isMarking,
  markOf,
  openWork,
  saveMarks,
} from "./classMarks";

const sumOf = (marks: number[]): number =>
  Number(marks.reduce((sum, one) => sum + one, 0).toPrecision(12));

/** A row's notes on flags, a repeated ID and runs that gave no mark. Reasons for lost marks are shown with the work. */
function notesOn(table: ClassMarks, row: Row): string[] {
  const ofExercises = table.columns.flatMap(({ is_written }, k) => {
    const mark = markOf(table, row, k);
    return mark?.is_flagged || (mark?.marks === null && !is_written)
      ? `Exercise ${k + 1}: ${mark.remark}`
      : [];
  });
  const ofSheet = row.has_other_problems
    ? ["Its copy of the sheet poses other problems than the sheet does."]
    : [];
  const ofId = row.has_second_file ? ["Another file has the same ID."] : [];
  return [...ofSheet, ...ofId, ...ofExercises];
}

function StudentRow({
  table,
  index,
  onOpen,
}: {
  table: ClassMarks;
  index: number;
  onOpen(step: number): void;
}): JSX.Element {
  const row = table.rows[index] as Row;
  const marks = table.columns.map((_, k) => markOf(table, row, k));
  const isFlagged = row.has_other_problems || marks.some((mark) => mark?.is_flagged);
  const who = row.id ? (
    <>
      <bdi>{row.name}</bdi> <small>{row.id}</small>
    </>
  ) : (
    row.file
  );
  if (row.fault)
    return (
      <tr>
        <th scope="row">{who}</th>
        <td colSpan={table.columns.length + 2} class="remarks">
          {row.id && `${row.file}: `}
          {row.fault}
        </td>
      </tr>
    );
  return (
    <tr>
      <th scope="row">
        <button type="button" class="quiet" onClick={() => onOpen(table.columns[0]?.step ?? 0)}>
          {who}
        </button>
      </th>
      {table.columns.map(({ step, marks: most }, k) => {
        const given = marks[k]?.marks;
        const state = given === null ? "open" : given === most && "full";
        return (
          <td key={step}>
            <button
              type="button"
              class={`quiet ${state || ""}`}
              title={marks[k]?.remark ?? undefined}
              onClick={() => onOpen(step)}
            >
              {given ?? (isLeftToLecturer(row, k) ? "Mark" : "…")}
            </button>
          </td>
        );
      })}
      <td class="total">
        {marks.includes(undefined) ? "…" : sumOf(marks.map((mark) => mark?.marks ?? 0))}
      </td>
      <td class="remarks">
        {isFlagged && <strong class="fault">Flagged. </strong>}
        {notesOn(table, row).join(" ")}
      </td>
    </tr>
  );
}

function progressOf(table: ClassMarks): string {
  const { rows, columns, done, due, seconds } = table;
  if (seconds === undefined)
    return `${isMarking.value ? "Marked" : "Stopped at"} ${done} of ${due} answers.`;
  const open = rows.flatMap((row) =>
    columns.filter((_, k) => markOf(table, row, k)?.marks === null),
  ).length;
  const left = open > 0 ? ` ${open} left for you to mark, which the totals lack.` : "";
  return `${rows.length} ${rows.length === 1 ? "file" : "files"} in ${brief(seconds, 2)} s.${left} Click a mark to see the work.`;
}

export function MarksDialog({ onClose }: { onClose(): void }): JSX.Element | null {
  const table = classMarks.value;
  if (!table) return null;
  const open = (index: number, step: number): void => {
    onClose();
    openWork(table, index, step).catch(report);
  };
  return (
    <Dialog title={`Marks for ${table.sheet.title}`} wide onClose={onClose}>
      <div class="row end class-progress">
        <p role="status" data-seconds={table.seconds}>
          {progressOf(table)}
        </p>
        {isMarking.value ? (
          <button type="button" onClick={cancelMarking}>
            Stop marking
            <progress value={table.done / table.due} aria-hidden="true" />
          </button>
        ) : (
          <button
            type="button"
            class="primary"
            disabled={table.seconds === undefined}
            onClick={() => saveMarks(table).catch(report)}
          >
            Save the marks (CSV)
          </button>
        )}
      </div>
      <div class="scrolls" tabindex={0}>
        <table class="class-marks">
          <thead>
            <tr>
              <th scope="col">Student</th>
              {table.columns.map(({ step, marks }, k) => (
                <th key={step} scope="col">
                  Ex. {k + 1} <small>of {marks}</small>
                </th>
              ))}
              <th scope="col">
                Total <small>of {sumOf(table.columns.map(({ marks }) => marks))}</small>
              </th>
              <th scope="col" class="remarks">
                Notes
              </th>
            </tr>
          </thead>
          <tbody>
            {table.rows.map((_, index) => (
              <StudentRow
                key={index}
                table={table}
                index={index}
                onOpen={(step) => open(index, step)}
              />
            ))}
          </tbody>
        </table>
      </div>
    </Dialog>
  );
}
