/** The list of built-in lessons and exercises. */

import type { JSX } from "preact";
import { Dialog } from "../ui/Dialog";
import { download } from "../ui/download";
import { forgetWork, hasWork, workOn } from "./exercises/work";
import { LECTURES, WEEKS } from "./library";
import type { Lesson } from "./schema";

interface ListProps {
  lessons: Map<string, Lesson>;
  isNumbered?: boolean;
  onOpen(name: string): void;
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

function List({ lessons, isNumbered, onOpen }: ListProps): JSX.Element {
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
            title={`Save “${content.title}” to edit`}
            onClick={() => download(`${name}.json`, `${JSON.stringify(content, null, 2)}\n`)}
          >
            Save
          </button>
        </li>
      ))}
    </ol>
  );
}

interface DialogProps extends Pick<ListProps, "onOpen"> {
  onPickFiles(): void;
  onClose(): void;
}

function askToForget(): void {
  if (confirm("Forget your answers to every exercise in this browser?")) forgetWork();
}

export function LessonsDialog({ onOpen, onPickFiles, onClose }: DialogProps): JSX.Element {
  return (
    <Dialog title="Lessons" wide onClose={onClose}>
      <List lessons={LECTURES} isNumbered onOpen={onOpen} />
      <h3>Exercises</h3>
      <List lessons={WEEKS} onOpen={onOpen} />
      <div class="row end">
        <p class="hint">To make your own, save a lesson, edit the file, and open it here.</p>
        {hasWork.value && (
          <button type="button" onClick={askToForget}>
            Forget my progress
          </button>
        )}
        <button type="button" onClick={onPickFiles}>
          Open a lesson
        </button>
      </div>
    </Dialog>
  );
}
