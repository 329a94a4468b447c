/** The slider for the time step, marked with the scheme's CFL limit. */

import type { JSX } from "preact";
import type { CflLimit } from "../generated/types";
import { description } from "../run/engine";
import { isHidden } from "../run/hiddenReadings";
import { limit } from "../run/stability";
import { can, entryOf } from "../scene/methods";
import { changePane, paneScene } from "../scene/store";
import { measures } from "../scene/units";
import { brief } from "../ui/format";
import { roundStops, Slider } from "../ui/inputs";
import { MAX_EXPLICIT_COURANT } from "./choosing";

/** The Courant number in effect is shown too, once it differs by this share from the one that was set. */
const MAX_UNREMARKED_SHORTENING = 0.05;

const SHORT_STEPS = { min: 0.05, max: MAX_EXPLICIT_COURANT, step: 0.01 };
const LONG_STEPS = roundStops(0.1, 400);
const VERDICTS: Record<CflLimit["verdict"], string> = {
  "up-to": "",
  "always-stable": "always stable",
  "grows-slowly": "grows slowly",
  "never-stable": "never stable",
};

/** The Courant number past which something grows, if there is one. */
function edgeOf(known: CflLimit | undefined): number | undefined {
  if (!known || known.verdict === "always-stable") return undefined;
  return known.verdict === "up-to" ? known.courant : 1e-9;
}

export function Courant(): JSX.Element | false {
  const { method, unit } = paneScene.value;
  const about = description.value;
  if (!can(method, "time_stepping") || !about) return false;

  const value = method.dt ? about.courant : method.courant;
  const known = isHidden("limit") ? undefined : limit.value;
  const edge = edgeOf(known);
  const { time } = measures(unit);
  // Whole steps must land on the end time, which can shorten a long step a good deal.
  const isShortened = Math.abs(about.courant / value - 1) > MAX_UNREMARKED_SHORTENING;
  return (
    <Slider
      label="Courant number"
      value={value}
      shown={brief(value)}
      limit={edge}
      range={entryOf(method).has_long_steps ? LONG_STEPS : SHORT_STEPS}
      onChange={(courant) => changePane({ "method.courant": courant, "method.dt": null })}
    >
      <span>
        Δt = {brief(about.dt * time.factor, 2)}
        {time.suffix}
        {isShortened && ` (${brief(about.courant, 2)} in effect)`}
      </span>
      {limit.failure && <span class="bad">no CFL limit was found: {limit.failure.message}</span>}
      {known && (
        <span class={edge !== undefined && about.courant > edge ? "bad" : ""}>
          {known.verdict === "up-to" ? (
            <>
              CFL limit <data value={known.courant}>{known.courant.toFixed(2)}</data>
            </>
          ) : (
            VERDICTS[known.verdict]
          )}
        </span>
      )}
    </Slider>
  );
}
