/** The bar that plays, steps and resets the run, and chooses what the field shows. */

import { Maximize, Pause, Play, RotateCcw, StepForward } from "lucide";
import type { ComponentChildren, JSX } from "preact";
import { ShowChoice } from "../panel/ViewControls";
import { hasTime, isAdapting, isMoving, loaded, restart, togglePlaying } from "../run/engine";
import { paneReading, reading } from "../run/records";
import { stepOnShow } from "../run/working";
import { scene } from "../scene/store";
import { measures } from "../scene/units";
import { steady } from "../ui/format";
import { IconButton } from "../ui/Icon";
import { goHome, isAtHome } from "../view/camera";
import { Round } from "./Round";

function Clock(): JSX.Element {
  const { time } = measures(scene.value.unit);
  // A static pane has no time of its own.
  const now =
    paneReading.value?.time ||
    Math.max(0, ...(reading.value.frame?.panes ?? []).map((pane) => pane.time));
  // Enough decimals to see a single step.
  const decimals = Math.min(
    Math.max(Math.ceil(-Math.log10((loaded.value?.panes[0]?.dt ?? 1) * time.factor)), 1),
    20,
  );
  const text =
    decimals > 5 || now * time.factor > 1e5
      ? steady(now * time.factor, 4)
      : (now * time.factor).toFixed(decimals);
  return (
    <p class="clock">
      t = <data value={now}>{text}</data>
      {time.suffix}
    </p>
  );
}

interface TransportProps {
  /** Whether it has room only for icons. */
  isBrief: boolean;
  /** More buttons. */
  children: ComponentChildren;
}

export function Transport({ isBrief, children }: TransportProps): JSX.Element {
  return (
    <div class="transport">
      {(hasTime.value || isAdapting.value) && (
        <>
          <IconButton
            worded={!isBrief}
            primary
            icon={isMoving.value ? Pause : Play}
            label={isMoving.value ? "Pause" : "Play"}
            onClick={togglePlaying}
          />
          <IconButton worded={!isBrief} icon={StepForward} label="Step" onClick={stepOnShow} />
          <IconButton worded={!isBrief} icon={RotateCcw} label="Reset" onClick={restart} />
          {hasTime.value && <Clock />}
          <Round isBrief={isBrief} />
        </>
      )}
      <span class="gap" />
      <span class="extras">
        {children}
        {!isAtHome.value && <IconButton icon={Maximize} label="Fit the view" onClick={goHome} />}
      </span>
      <ShowChoice />
    </div>
  );
}
