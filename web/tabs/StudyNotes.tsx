/** What a study has to say in words. */

import type { JSX } from "preact";
import type { Note } from "../generated/types";
import { progress } from "../run/studies";
import { Fitted } from "../ui/Fitted";
import { followed } from "./shownCurves";

/** Whether a note is about one level alone, and so goes under the table of levels. */
export function isOfALevel({ text, warning }: Note): boolean {
  return !warning && /^At (h =|Δt =|degree) /.test(text);
}

function classOf(note: Note): string {
  if (isOfALevel(note)) return "hint";
  return note.warning ? "note warning" : "note";
}

export function Notes({ notes }: { notes: Note[] }): JSX.Element {
  return (
    <>
      {notes.map((note) => (
        <p key={note.text} class={classOf(note)}>
          {note.text}
        </p>
      ))}
    </>
  );
}

/** The notes about the whole study, which stand under its plot. */
export function Remarks({ notes }: { notes: Note[] }): JSX.Element | false {
  const general = notes.filter((note) => !isOfALevel(note));
  return (
    general.length > 0 && (
      <div class="remarks">
        <Fitted>
          <div class="stack">
            <Notes notes={general} />
          </div>
        </Fitted>
      </div>
    )
  );
}

export function NoCurves(): JSX.Element {
  if (progress.value) return <p class="hint">Running the first level…</p>;
  return (
    <p class="hint">
      {followed.value
        ? "A study solves this problem on several meshes, and finds the value that they tend to, with an error bar."
        : "A study solves this problem on four meshes, and fits the slope of error against h. Or move the mesh slider yourself: each place you stop leaves a point here."}
    </p>
  );
}
