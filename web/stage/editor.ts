/** What the stage asks of whatever edits the scene on it. */

import type { JSX } from "preact";
import type { Pointed } from "../generated/types";

export interface Editor {
  /** The handles that are laid over the active pane while drawing. */
  Handles(props: { pane: number }): JSX.Element;
  /** A click on the field while drawing. */
  select(hit: Pointed): void;
  /** A key on the field while drawing. Returns whether it had a use. */
  press(key: string): boolean;
  addProbe(at: number[]): void;
}
