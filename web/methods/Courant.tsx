/** The slider for the time step, marked with the scheme's CFL limit. */

import type { JSX } from "preact";
import type { CflLimit } from "../generated/types";
import { description } from "../run/engine";
import { isHidden } from "../run/hiddenReadings";
import { isPast, limit } from "../run/stability";
import { can, entryOf, hasOnlyUniformGrid, isCourantBySpacing } from "../scene/methods";
import { changePane, paneScene } from "../scene/store";
import { measures } from "../scene/units";
import { brief } from "../ui/format";
import { roundStops, Slider } from "../ui/inputs";
import { MAX_EXPLICIT_COURANT } from "./choosing";

/** The Courant number in effect is shown too, once it differs by this share from the one that was set. */
const MAX_UNREMARKED_SHORTENING = 0.05;

const SHORT_STEPS = { min: 0.05, max: MAX_EXPLICIT_COURANT, step: 0.01 };
/** The track of a uniform grid, whose limit is at most 1. */
const GRID_STEPS = { ...SHORT_STEPS, max: 1.2 };
/** On the longer track a pixel is more than a step, so a thumb that is dragged this near to 1 settles there. */
const DETENT = 0.025;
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
  // Whole steps must land on the end time, which can shorten a step a good deal, or back within its limit.
  const isSaved = edge !== undefined && isPast(value, edge) && !isPast(about.courant, edge);
  const isShortened = isSaved || Math.abs(about.courant / value - 1) > MAX_UNREMARKED_SHORTENING;
  const isUniform = hasOnlyUniformGrid(method);
  const steps = entryOf(method).has_long_steps ? LONG_STEPS : SHORT_STEPS;
  const hasDetent = !isUniform && isCourantBySpacing(method, about.dimension);
  const choose = (courant: number, isSameDrag: boolean): void => {
    const settles = hasDetent && isSameDrag && Math.abs(courant - 1) < DETENT;
    changePane({ "method.courant": settles ? 1 : courant, "method.dt": null });
  };
  return (
    <Slider
      label="Courant number"
      value={value}
      shown={brief(value)}
      limit={edge}
      range={isUniform ? GRID_STEPS : steps}
      onChange={choose}
    >
      <span>
        Δt = {brief(about.dt * time.factor, 2)}
        {time.suffix}
        {isShortened && ` (${brief(about.courant, 2)} in effect)`}
      </span>
      {limit.failure && <span class="bad">no CFL limit was found: {limit.failure.message}</span>}
      {known && (
        <span class={edge !== undefined && isPast(about.courant, edge) ? "bad" : ""}>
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
