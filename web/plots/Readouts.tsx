/** The few numbers that matter most, large enough for the back row. */

import type { JSX } from "preact";
import { description } from "../run/engine";
import { paneReading, reading } from "../run/records";
import { activePane, paneScene } from "../scene/store";
import { brief, measures, percent, ROUND_OFF, steady, whole } from "../ui/format";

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

export function Readouts(): JSX.Element | null {
  const [about, now, { unit, view, method }] = [
    description.value,
    paneReading.value,
    paneScene.value,
  ];
  if (!about || !now) return null;
  const { errors, energy } = now;
  const first = reading.value.traces[activePane.value]?.[0]?.energy;
  const resonance = about.spectrum?.resonances[view.resonance - 1];
  const { frequency } = measures(unit);
  const kept =
    first && energy !== null && !paneScene.value.sources.length ? energy / first : undefined;
  const share =
    errors?.relative == null
      ? undefined
      : errors.relative < ROUND_OFF
        ? "to round-off"
        : `${percent(errors.relative)} of ${resonance ? "exact" : "the field"}`;
  return (
    <dl class="readouts">
      {resonance && (
        <Readout
          name={unit ? "GHz" : "k"}
          value={resonance.wavenumber}
          text={steady(
            resonance.wavenumber * frequency.factor,
            resonance.wavenumber * frequency.factor < 1 ? 3 : 5,
          )}
          remark={unit ? undefined : `k² = ${brief(resonance.wavenumber ** 2, 5)}`}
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
          name={method.name === "poisson" ? "Stored energy" : "Energy"}
          value={energy}
          text={steady(energy, energy >= 0.1 && energy < 1e4 ? 4 : 3)}
          remark={
            kept && method.name !== "poisson"
              ? kept < 10
                ? `${(100 * kept).toFixed(2)}% of start`
                : `${brief(kept, 2)} times`
              : undefined
          }
        />
      )}
      {about.capacitance !== null && (
        <Readout
          name="Capacitance"
          value={about.capacitance}
          text={steady(about.capacitance, 5)}
          remark={unit ? `${steady(8.8541878 * about.capacitance, 4)} pF/m` : "× ε₀ a length"}
        />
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
