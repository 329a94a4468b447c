/** Where adapting has got to. */

import type { JSX } from "preact";
import type { Stop } from "../generated/types";
import { description, loaded } from "../run/engine";
import { type Phase, phase } from "../run/rounds";
import { whole } from "../ui/format";

const ENDINGS: Record<Stop, string> = {
  unknowns: "Finished",
  tolerance: "Finished",
  "cell-limit": "Cell limit",
  "round-off": "Round-off",
};

export function Round({ isBrief }: { isBrief: boolean }): JSX.Element | null {
  const adapting =
    description.value?.adapting ?? loaded.value?.panes.find((pane) => pane.adapting)?.adapting;
  if (!adapting) return null;
  const phases: Record<Phase, string> = {
    estimate: "Estimate",
    mark: `${whole(adapting.marked)} marked`,
    refine: "Refine",
  };
  const now = adapting.stop ? ENDINGS[adapting.stop] : phases[phase.value];
  return (
    <p class="round" data-phase={adapting.stop ?? phase.value}>
      Round <data value={adapting.round}>{adapting.round}</data>
      {!isBrief && <small>{now}</small>}
    </p>
  );
}
