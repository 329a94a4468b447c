/** The readouts that only the method of moments has. */

import type { JSX } from "preact";
import type { AntennaReadings, MomentResults } from "../generated/types";
import { isHidden } from "../run/hiddenReadings";
import { brief, percent, signed, steady } from "../ui/format";
import { Missing, Readout } from "./Readout";

/** The impedance of the line that a standing wave ratio is for, in ohms. */
const LINE_IMPEDANCE = 50;

function impedanceText([resistance, reactance]: [number, number]): string {
  return `${steady(resistance)} ${reactance < 0 ? "−" : "+"} j${steady(Math.abs(reactance))} Ω`;
}

/** The voltage standing wave ratio. A source that takes in power from the others has none. */
function matchText([resistance, reactance]: [number, number]): string {
  if (resistance <= 0) return "it takes in power";
  const [sum, difference] = [1, -1].map((sign) =>
    Math.hypot(resistance + sign * LINE_IMPEDANCE, reactance),
  ) as [number, number];
  // This is (1 + |Γ|) / (1 - |Γ|), in a form that does not cancel as |Γ| nears 1.
  const ratio = (sum + difference) ** 2 / (4 * resistance * LINE_IMPEDANCE);
  return `VSWR ${brief(ratio)} on ${LINE_IMPEDANCE} Ω`;
}

function AntennaReadouts({ of: { impedances, gain } }: { of: AntennaReadings }): JSX.Element {
  const driven = impedances.findIndex(Boolean);
  const impedance = impedances[driven];
  const which = impedances.length > 1 ? `source ${driven + 1}, ` : "";
  return (
    <>
      {impedance && !isHidden("impedance") && (
        <Readout
          name="Input impedance"
          value={impedance[0]}
          text={impedanceText(impedance)}
          remark={which + matchText(impedance)}
          isWide
        />
      )}
      {!isHidden("gain") && <Readout name="Gain" value={gain} text={`${signed(gain, 2)} dBi`} />}
    </>
  );
}

export function MomentReadouts({ of }: { of: MomentResults }): JSX.Element {
  const { antenna, condition, current_error: error } = of;
  return (
    <>
      {antenna?.state === "ready" && <AntennaReadouts of={antenna.value} />}
      {antenna && antenna.state !== "ready" && (
        <Missing name="Input impedance" remark="none here" />
      )}
      {error !== null && !isHidden("error") && (
        <Readout
          name="Current's error"
          value={error}
          text={error < 1e-4 ? steady(error, 2) : percent(error)}
          remark="against Mie"
        />
      )}
      {condition !== null && !isHidden("condition") && (
        <Readout name="Condition" value={condition} text={brief(condition, 2)} remark="number" />
      )}
    </>
  );
}
