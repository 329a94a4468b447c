/** The band of a sweep, the button that runs it, and its files. */

import { Activity, Square } from "lucide";
import type { JSX } from "preact";
import { report } from "../lab/trouble";
import { chooseFigure, currentFigure } from "../run/figures";
import {
  type Band,
  band,
  cancelSweep,
  chosenBand,
  isSweeping,
  runSweep,
  type Sweep,
  sweepFile,
  sweeps,
} from "../run/sweep";
import { activePane, scene } from "../scene/store";
import { download } from "../ui/download";
import { IconButton } from "../ui/Icon";
import { NumberField, TextField } from "../ui/inputs";

const MAX_POINTS = 2001;

function setBand(changes: Partial<Band>): void {
  chosenBand.value = { ...band.value, ...changes };
}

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

function save(sweep: Sweep, isTouchstone: boolean): void {
  const name = `${sweep.scene.title || "sweep"}.${isTouchstone ? `s${sweep.ports}p` : "csv"}`;
  sweepFile(sweep, isTouchstone).then((text) => download(name, text), report);
}

/** Buttons that save the active pane's S-matrix. Touchstone's frequencies are in hertz, so it needs a unit. */
function Files(): JSX.Element | null {
  const sweep = sweeps.value[activePane.value] ?? sweeps.value[0];
  if (!sweep?.points.some(({ s }) => s)) return null;
  return (
    <>
      <button type="button" class="quiet" onClick={() => save(sweep, false)}>
        Matrix as CSV
      </button>
      {sweep.scene.unit && (
        <button type="button" class="quiet" onClick={() => save(sweep, true)}>
          Touchstone
        </button>
      )}
    </>
  );
}

export function SweepOptions(): JSX.Element {
  const { from, to, points } = band.value;
  const kind = scene.value.unit ? "" : " λ";
  return (
    <div class="sweep-options">
      <div class="row">
        <TextField label={`From${kind}`} value={from} onChange={(from) => setBand({ from })} />
        <TextField label={`To${kind}`} value={to} onChange={(to) => setBand({ to })} />
        <NumberField
          label="Points"
          value={points}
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
