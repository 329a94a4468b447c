/** Moving a thing or a handle, without overwriting a formula in the parameters. */

import { namesParameter, overwrittenFormulas } from "../scene/formulas";
import { type Changes, isSame } from "../scene/paths";
import { draft, edited } from "../scene/store";
import { heldFormula } from "../stage/heldFormula";
import type { Pair } from "../view/snapping";
import { edit } from "./actions";

/** The formulas in the parameters that some changes would replace with numbers. */
function formulasLostBy(changes: Changes): string[] {
  const lost = overwrittenFormulas(draft.value, edited(changes).written);
  return lost
    .map(({ text }) => text)
    .filter((text) => namesParameter(text, draft.value.parameters));
}

/**
 * Moves something from one point towards another, by the changes that `changesTo` gives for a point. It
 * stays where it is along any axis on which a formula places it, and a message says so.
 */
export function moveTowards(from: Pair, to: Pair, changesTo: (point: Pair) => Changes): void {
  const [holding] = formulasLostBy(changesTo(to));
  const points: Pair[] = [to, [to[0], from[1]], [from[0], to[1]]];
  const free = points.map(changesTo).find((changes) => formulasLostBy(changes).length === 0);
  if (free && !isSame(edited(free).scene, draft.value.scene)) edit(free);
  heldFormula.value = holding === undefined ? undefined : { of: draft.value, text: holding };
}
