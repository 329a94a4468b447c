/** The constants of a transmission line, or of a coupled pair. */

import type { JSX } from "preact";
import { TextFigure } from "../charts/Figure";
import { NumberTable } from "../charts/NumberTable";
import { description } from "../run/engine";
import { isHidden } from "../run/hiddenReadings";
import { EPSILON_0_PF_PER_M } from "../scene/units";
import { toUncertainty } from "../ui/format";

export function TransmissionLine(): JSX.Element {
  const { line, coupled_pair: pair, capacitance } = description.value ?? {};
  const rows: string[][] = [];
  const add = (name: string, value: number, share: number, unit = ""): void => {
    rows.push([name, `${toUncertainty(value, value * share, 4)} ${unit}`.trim()]);
  };
  if (pair?.state === "ready") {
    const { odd_impedance, even_impedance, differential_impedance, uncertainty } = pair.value;
    add("Odd impedance", odd_impedance, uncertainty, "Ω");
    add("Even impedance", even_impedance, uncertainty, "Ω");
    add("Differential impedance", differential_impedance, uncertainty, "Ω");
  }
  if (line?.state === "ready") {
    const { impedance, effective_epsilon, inductance, uncertainty } = line.value;
    add(rows.length > 0 ? "Impedance as driven" : "Impedance", impedance, uncertainty, "Ω");
    add("Effective permittivity", effective_epsilon, uncertainty);
    if (capacitance?.state === "ready" && !isHidden("capacitance"))
      add("Capacitance", EPSILON_0_PF_PER_M * capacitance.value.value, uncertainty, "pF/m");
    add("Inductance", 1e9 * inductance, uncertainty, "nH/m");
  }
  const reasons = [pair, line].flatMap((reading) =>
    reading?.state === "withheld" ? reading.reason : [],
  );
  return (
    <TextFigure title="Transmission line">
      {rows.length > 0 && (
        <NumberTable
          caption="On this mesh, in the quasi-TEM limit."
          columns={["Constant", "Value"]}
          rows={rows}
        />
      )}
      {[...new Set(reasons)].map((reason) => (
        <p key={reason} class="hint">
          {reason}
        </p>
      ))}
    </TextFigure>
  );
}
