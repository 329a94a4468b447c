/** What a study has to say in words. */

import type { JSX } from "preact";
import type { Note } from "../generated/types";
import { cancelPoints, pendingPoints, pointFailure } from "../run/byHand";
import { refusal } from "../run/engine";
import { progress, studyFailure } from "../run/studies";
import { Fitted } from "../ui/Fitted";
import { brief } from "../ui/format";
import { Failure } from "./Failure";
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

/** What the plot lacks: the points that are still to come, and why a study or a point failed. */
export function Missing(): JSX.Element {
  const sizes = pendingPoints.value.map(({ h }) => brief(h));
  return (
    <>
      <Failure of="The study failed" trouble={studyFailure.value} />
      {/* A scene that is refused has its own message, which gives the same reason. */}
      {!refusal.value && <Failure of="A point is missing" trouble={pointFailure.value} />}
      {sizes.length > 0 && (
        <p class="hint pending">
          Still to come: h = {sizes.join(", ")}.{" "}
          <button type="button" class="quiet" onClick={cancelPoints}>
            Skip
          </button>
        </p>
      )}
    </>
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
