/** The band of a sweep, the button that runs it, and its files. */

import { useSignal } from "@preact/signals";
import { Activity, Square } from "lucide";
import type { JSX } from "preact";
import { report } from "../lab/trouble";
import { band, MAX_POINTS, setBand } from "../run/band";
import { chooseFigure, currentFigure } from "../run/figures";
import {
  cancelSweep,
  isOld,
  isSweeping,
  runSweep,
  type Sweep,
  sweepFile,
  sweeps,
} from "../run/sweep";
import { activePane, scene } from "../scene/store";
import { inUnitShown } from "../scene/units";
import { download } from "../ui/download";
import { IconButton } from "../ui/Icon";
import { NumberField, TextField } from "../ui/inputs";

/** Runs a sweep, and makes its plot the current figure unless the Smith chart is. */
function startSweep(): void {
  if (currentFigure.value !== "smith") chooseFigure("sweep");
  void runSweep();
}

export function SweepButton(): JSX.Element {
  if (!isSweeping.value)
    return <IconButton worded icon={Activity} label="Sweep" onClick={startSweep} />;
  return <IconButton worded icon={Square} label="Cancel" onClick={cancelSweep} />;
}

function activeSweep(): Sweep | undefined {
  return sweeps.value[activePane.value] ?? sweeps.value[0];
}

/** Saves the S-matrix of the scene on show. If that has changed since its sweep, it is swept again first. */
async function save(isTouchstone: boolean): Promise<void> {
  const stem = scene.value.title || "sweep";
  if (sweeps.value.some(isOld) && !(await runSweep())) return;
  const sweep = activeSweep();
  if (!sweep) return;
  download(
    `${stem}.${isTouchstone ? `s${sweep.ports}p` : "csv"}`,
    await sweepFile(sweep, isTouchstone),
  );
}

/** Buttons that save the active pane's S-matrix. Touchstone's frequencies are in hertz, so it needs a unit. */
function Files(): JSX.Element | null {
  const sweep = activeSweep();
  if (!sweep?.points.some(({ s }) => s)) return null;
  return (
    <>
      <button type="button" class="quiet" onClick={() => save(false).catch(report)}>
        Matrix as CSV
      </button>
      {scene.value.unit && (
        <button type="button" class="quiet" onClick={() => save(true).catch(report)}>
          Touchstone
        </button>
      )}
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
