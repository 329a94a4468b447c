/** The list of built-in lessons and exercises. */

import type { JSX } from "preact";
import { Dialog } from "../ui/Dialog";
import { download } from "../ui/download";
import { forgetWork, hasWork, workOn } from "./exercises/work";
import { classMarks } from "./homework/classMarks";
import { begunSheets, forgetHomework, homeworkOn } from "./homework/students";
import { LECTURES, SHEETS, WEEKS } from "./library";
import { lesson } from "./progress";
import type { Lesson } from "./schema";
import { lessonDraft, setWriting, startDraft } from "./writing/lessonDraft";

interface ListProps {
  lessons: Map<string, Lesson>;
  isNumbered?: boolean;
  onOpen(name: string): void;
  onEdit(content: Lesson): void;
}

function Solved({ steps }: Lesson): JSX.Element | false {
  const exercises = steps.filter((step) => step.exercise);
  const solved = exercises.filter((step) => workOn(step).isSolved);
  return (
    solved.length > 0 && (
      <small class="solved">
        {solved.length} of {exercises.length} solved
      </small>
    )
  );
}

function List({ lessons, isNumbered, onOpen, onEdit }: ListProps): JSX.Element {
  return (
    <ol class="lessons">
      {[...lessons].map(([name, content], k) => (
        <li key={name}>
          <button type="button" onClick={() => onOpen(name)}>
            <strong>
              {isNumbered && `${k + 1}. `}
              {content.title}
            </strong>
            <small>{content.summary}</small>
            <Solved {...content} />
          </button>
          <button
            type="button"
            class="quiet"
            title={`Save “${content.title}” as a file`}
            onClick={() => download(`${name}.json`, `${JSON.stringify(content, null, 2)}\n`)}
          >
            Save
          </button>
          <button
            type="button"
            class="quiet"
            title={`Edit a copy of “${content.title}”`}
            onClick={() => onEdit(content)}
          >
            Edit
          </button>
        </li>
      ))}
    </ol>
  );
}

/** The sheets that a student has begun in this browser. */
function Begun({ onResume }: Pick<DialogProps, "onResume">): JSX.Element | false {
  return (
    begunSheets.value.length > 0 && (
      <>
        <h3>Your homework</h3>
        <ol class="lessons">
          {begunSheets.value.map((sheet, k) => (
            <li key={k}>
              <button type="button" onClick={() => onResume(sheet)}>
                <strong>{sheet.title}</strong>
                <small>{homeworkOn(sheet)?.name}</small>
              </button>
            </li>
          ))}
        </ol>
        <h3>Lessons</h3>
      </>
    )
  );
}

interface DialogProps extends Pick<ListProps, "onOpen"> {
  onResume(sheet: Lesson): void;
  onWrite(): void;
  onShowMarks(): void;
  onPickFiles(): void;
  onClose(): void;
}

function askToForget(): void {
  if (
    !confirm(
      "Forget your answers to every exercise in this browser, and any homework that you have not saved?",
    )
  )
    return;
  forgetWork();
  forgetHomework();
}

export function LessonsDialog({
  onOpen,
  onResume,
  onWrite,
  onShowMarks,
  onPickFiles,
  onClose,
}: DialogProps): JSX.Element {
  const edit = (content?: Lesson): void => {
    if (startDraft(content)) onWrite();
  };
  const write = (): void => {
    if (!lessonDraft.value) startDraft();
    setWriting(true);
    onWrite();
  };
  const open = lesson.value?.content;
  return (
    <Dialog title="Lessons" wide onClose={onClose}>
      <div class="help-ways lesson-ways">
        <button type="button" onClick={write}>
          {lessonDraft.value ? "Go on writing" : "Write a lesson"}
        </button>
        {open && !open.student_copy && (
          <button type="button" onClick={() => edit(open)}>
            Edit the open lesson
          </button>
        )}
        <button type="button" onClick={onPickFiles}>
          Open a lesson
        </button>
        <button type="button" onClick={onPickFiles}>
          Mark hand-ins
        </button>
        {classMarks.value && (
          <button type="button" onClick={onShowMarks}>
            All marks
          </button>
        )}
      </div>
      <Begun onResume={onResume} />
      <List lessons={LECTURES} isNumbered onOpen={onOpen} onEdit={edit} />
      <h3>Exercises</h3>
      <List lessons={WEEKS} onOpen={onOpen} onEdit={edit} />
      <h3>Homework sheets</h3>
      <List lessons={SHEETS} onOpen={onOpen} onEdit={edit} />
      <div class="row end">
        <p class="hint">
          To mark a class, choose the sheet's file and the hand-ins together, or drop them on the
          page.
        </p>
        {(hasWork.value || begunSheets.value.length > 0) && (
          <button type="button" onClick={askToForget}>
            Forget my progress
          </button>
        )}
      </div>
    </Dialog>
  );
}
