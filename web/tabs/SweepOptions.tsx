/** The band of a sweep, the button that runs it, and its files. */

import { useSignal } from "@preact/signals";
import { Activity, Square } from "lucide";
import type { JSX } from "preact";
import { report } from "../lab/trouble";
import { band, MAX_POINTS, setBand } from "../run/band";
import { chooseFigure, currentFigure, isOfBand } from "../run/figures";
import {
  cancelSweep,
  isOld,
  isSweeping,
  portCount,
  pulseSweeps,
  runSweep,
  type Sweep,
  sweepFile,
  sweeps,
} from "../run/sweep";
import { hasWires } from "../scene/sources";
import { activePane, scene } from "../scene/store";
import { inUnitShown } from "../scene/units";
import { download } from "../ui/download";
import { IconButton } from "../ui/Icon";
import { NumberField, TextField } from "../ui/inputs";

/** Runs a sweep, and makes its plot the current figure unless another of its plots is. */
function startSweep(): void {
  if (!isOfBand(currentFigure.value)) chooseFigure(hasWires(scene.value) ? "impedance" : "sweep");
  void runSweep();
}

export function SweepButton(): JSX.Element {
  if (!isSweeping.value)
    return <IconButton worded icon={Activity} label="Sweep" onClick={startSweep} />;
  return <IconButton worded icon={Square} label="Cancel" onClick={cancelSweep} />;
}

function activeSweep(isInTime: boolean): Sweep | undefined {
  const all = (isInTime ? pulseSweeps : sweeps).value;
  const sweep = all.find(({ pane }) => pane === activePane.value) ?? all[0];
  return sweep?.points.some(({ reason }) => !reason) ? sweep : undefined;
}

/** Saves the sweep of the scene on show. If that has changed since its sweep, it is swept again first. */
async function save(isTouchstone: boolean, isInTime: boolean): Promise<void> {
  const stem = scene.value.title || "sweep";
  if ((isInTime ? pulseSweeps : sweeps).value.some(isOld) && !(await runSweep()) && !isInTime)
    return;
  const sweep = activeSweep(isInTime);
  if (!sweep) return;
  download(
    `${stem}.${isTouchstone ? `s${portCount(sweep)}p` : "csv"}`,
    await sweepFile(sweep, isTouchstone),
  );
}

/** Buttons that save the active pane's sweeps. Touchstone's frequencies are in hertz, so it needs a unit. */
function Files(): JSX.Element {
  const sweep = activeSweep(false);
  const hasPorts = !!sweep && portCount(sweep) > 0;
  const saving = (label: string, isTouchstone: boolean, isInTime = false): JSX.Element => (
    <button type="button" class="quiet" onClick={() => save(isTouchstone, isInTime).catch(report)}>
      {label}
    </button>
  );
  return (
    <>
      {sweep && saving(hasPorts ? "Matrix as CSV" : "Points as CSV", false)}
      {hasPorts && scene.value.unit && saving("Touchstone", true)}
      {activeSweep(true) && saving("One pulse as CSV", false, true)}
    </>
  );
}

/** One end of the band. A plain number is in the unit that the field showed before the typing began. */
function End({ label, end }: { label: string; end: "from" | "to" }): JSX.Element {
  const typing = useSignal<{ text: string; over: string; gave: string } | undefined>(undefined);
  const value = band.value[end];
  const typed = typing.value?.gave === value ? typing.value : undefined;
  const type = (text: string): void => {
    const over = typed?.over ?? value;
    setBand({ [end]: inUnitShown(text, over) });
    typing.value = { text, over, gave: band.value[end] };
  };
  const leave = (): void => {
    if (value.trim()) typing.value = undefined;
  };
  return (
    <div class="field" onFocusOut={leave}>
      <TextField
        label={scene.value.unit ? label : `${label} λ`}
        value={typed?.text ?? value}
        onChange={type}
      />
    </div>
  );
}

export function SweepOptions(): JSX.Element {
  return (
    <div class="sweep-options">
      <div class="row">
        <End label="From" end="from" />
        <End label="To" end="to" />
        <NumberField
          label="Points"
          value={band.value.points}
          whole
          min={2}
          max={MAX_POINTS}
          onChange={(points) => setBand({ points })}
        />
      </div>
      <div class="row">
        <SweepButton />
        <Files />
      </div>
    </div>
  );
}
