/** What clicks and keys on the field do while drawing. */

import type { Pointed } from "../generated/types";
import type { Editor } from "../stage/editor";
import { ARROWS } from "../stage/pointer";
import { gridStep } from "../view/snapping";
import { addProbe } from "./actions";
import { Handles } from "./Handles";
import { items, moved, selected, selectedPath } from "./items";
import { moveTowards } from "./moving";
import { contains } from "./primitives";
import { remove } from "./removing";
import { selectWall } from "./walls";

function select({ at: [x, y], wall }: Pointed): void {
  if (wall) selectWall(wall, [x, y]);
  const topmost = items.value.findLast(
    (item) => item.kind === "primitive" && contains(item.primitive, [x, y]),
  );
  selectedPath.value = topmost?.path ?? "";
}

function press(key: string): boolean {
  const item = selected.value;
  if (!item) return false;

  const direction = ARROWS[key];
  if (direction)
    moveTowards([0, 0], [direction[0] * gridStep(), direction[1] * gridStep()], (step) =>
      moved(item, step),
    );
  else if (key === "Delete" || key === "Backspace") remove(item);
  else if (key === "Escape") selectedPath.value = "";
  else return false;
  return true;
}

export const editor: Editor = { Handles, select, press, addProbe };
