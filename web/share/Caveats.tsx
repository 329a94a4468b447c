/** Warnings of where the link and the files differ from what is on screen. */

import type { JSX } from "preact";
import { refusal } from "../run/engine";
import { unapplied } from "../scene/unapplied";

/** A longer text is cut short where it is quoted. */
const MAX_QUOTED = 80;

function quoted(text: string): string {
  return `“${text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text}”`;
}

export function Caveats(): JSX.Element {
  return (
    <>
      {unapplied.value.map(({ pane, path, label, text, over }) => (
        <p key={`${pane} ${path}`} class="note warning">
          {label}: {quoted(text)} has a mistake, so it is not in the link or the scene's file.
          {typeof over === "string" && ` They hold ${quoted(over)}.`}
        </p>
      ))}
      {refusal.value && (
        <p class="note warning">
          This scene cannot be solved as it stands. The link and the scene's file hold it all the
          same, but the picture, the field, the mesh and the matrices are of the last scene that
          ran.
        </p>
      )}
    </>
  );
}
