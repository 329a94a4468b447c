/** Checking one formula of a user-defined scheme, with the rest as it stands. */

import { reader } from "../../lab/client";
import type { Trial } from "../../panel/FormulaField";
import { definitions } from "../../scene/parameters";
import { withChanges } from "../../scene/paths";
import { paneScene } from "../../scene/store";

/** Typing must pause for this many milliseconds, as a half-typed formula often parses and should not be run. */
const TYPING_PAUSE = 350;

/** `changes` gives the settings that a text would make. */
export function trialOf(changes: (text: string) => Record<string, unknown>): Trial {
  const check = (text: string): Promise<unknown> =>
    reader.ask({
      ask: "examine",
      scene: { ...definitions.value, method: withChanges(paneScene.value.method, changes(text)) },
    });
  return { check, rest: TYPING_PAUSE };
}
