/** The few numbers that matter most, large enough for the back row. */

import type { JSX } from "preact";
import type { Resonance } from "../generated/types";
import { description } from "../run/engine";
import { paneReading, reading } from "../run/records";
import { solvesPotential } from "../scene/methods";
import { activePane, paneScene } from "../scene/store";
import { measures } from "../scene/units";
import { brief, earned, percent, ROUND_OFF, steady, whole } from "../ui/format";

/** ε₀, in picofarads a metre. */
const PICOFARADS = 8.8541878;

function Readout({
  name,
  value,
  text,
  remark,
}: {
  name: string;
  value: number;
  text?: string;
  remark?: string | undefined;
}): JSX.Element {
  return (
    <div>
      <dt>{name}</dt>
      <dd>
        <data value={value}>{text ?? steady(value)}</data>
        <small>{remark}</small>
      </dd>
    </div>
  );
}

/** A reading that has no value. `Reasons` says why. */
function Missing({ name, remark }: { name: string; remark: string }): JSX.Element {
  return (
    <div class="unsettled">
      <dt>{name}</dt>
      <dd>
        <span>–</span>
        <small>{remark}</small>
      </dd>
    </div>
  );
}

export function Reasons(): JSX.Element | null {
  // A potential that is compared with a formula is not there for its capacitance.
  const own = paneReading.value?.errors ?? description.value?.capacitance;
  return own && own.state !== "ready" ? <p class="hint">{own.reason}</p> : null;
}

/** Beside an exact value it has one more digit, so that the error can be checked by subtraction. */
export function resonanceText(
  { wavenumber, exact, uncertainty }: Resonance,
  factor: number,
  most = 5,
): string {
  return earned(wavenumber * factor, (exact ? 0.1 : 1) * uncertainty * factor, most);
}

function shareText(relative: number | null | undefined, of: string): string | undefined {
  if (relative == null) return undefined;
  return relative < ROUND_OFF ? "to round-off" : `${percent(relative)} of ${of}`;
}

/** The energy now, as a multiple of what the run started with. */
function keptText(kept: number): string {
  return kept < 10 ? `${(100 * kept).toFixed(2)}% of start` : `${brief(kept, 2)} times`;
}

export function Readouts(): JSX.Element | null {
  const about = description.value;
  const now = paneReading.value;
  const { unit, view, method } = paneScene.value;
  if (!about || !now) return null;

  const { energy } = now;
  const errors = now.errors?.state === "ready" ? now.errors.value : undefined;
  const capacitance = about.capacitance?.state === "ready" ? about.capacitance.value : undefined;
  const first = reading.value.traces[activePane.value]?.[0]?.energy;
  const resonance = about.spectrum?.resonances[view.resonance - 1];
  const { frequency } = measures(unit);
  const kept =
    first && energy !== null && !paneScene.value.sources.length ? energy / first : undefined;
  const share = shareText(errors?.relative, resonance ? "exact" : "the field");
  const energyText = (value: number): string => {
    if (capacitance) return earned(value, (value * capacitance.uncertainty) / capacitance.value, 4);
    return steady(value, value >= 0.1 && value < 1e4 && !solvesPotential(method) ? 4 : 3);
  };

  return (
    <dl class="readouts">
      {resonance && (
        <Readout
          name={unit ? "GHz" : "k"}
          value={resonance.wavenumber}
          text={resonanceText(
            resonance,
            frequency.factor,
            resonance.wavenumber * frequency.factor < 1 ? 3 : 5,
          )}
          remark={
            unit
              ? undefined
              : `k² = ${earned(resonance.wavenumber ** 2, (resonance.exact ? 0.2 : 2) * resonance.wavenumber * resonance.uncertainty)}`
          }
        />
      )}
      {now.errors && !errors && (
        <Missing
          name="Error"
          remark={now.errors.state === "waiting" ? "not yet steady" : "none here"}
        />
      )}
      {errors && (
        <Readout
          name={errors.h1 == null ? "Error" : "L2 error"}
          value={errors.l2}
          text={steady(errors.l2 * (resonance ? frequency.factor : 1), 2)}
          remark={share}
        />
      )}
      {errors?.h1 != null && (
        <Readout name="H1 error" value={errors.h1} text={steady(errors.h1, 2)} />
      )}
      {energy !== null && (
        <Readout
          name={solvesPotential(method) ? "Stored energy" : "Energy"}
          value={energy}
          text={energyText(energy)}
          remark={kept && !solvesPotential(method) ? keptText(kept) : undefined}
        />
      )}
      {capacitance && (
        <Readout
          name="Capacitance"
          value={capacitance.value}
          text={earned(capacitance.value, capacitance.uncertainty)}
          remark={
            unit
              ? `${earned(PICOFARADS * capacitance.value, PICOFARADS * capacitance.uncertainty, 4)} pF/m`
              : "× ε₀ a length"
          }
        />
      )}
      {about.capacitance && !capacitance && !errors && (
        <Missing name="Capacitance" remark="none here" />
      )}
      <Readout
        name="Cells"
        value={about.mesh.cells}
        text={whole(about.mesh.cells)}
        remark={`${whole(about.mesh.nodes)} nodes`}
      />
    </dl>
  );
}
