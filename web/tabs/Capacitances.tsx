/** The matrix of three or more conductors. */

import type { JSX } from "preact";
import { TextFigure } from "../charts/Figure";
import { NumberTable } from "../charts/NumberTable";
import { description } from "../run/engine";
import { scene } from "../scene/store";
import { capacitanceUnit } from "../scene/units";
import { csv, download } from "../ui/download";
import { toUncertainty } from "../ui/format";

export function Capacitances(): JSX.Element | null {
  const reading = description.value?.capacitances;
  if (!reading) return null;
  if (reading.state !== "ready") return <p class="hint">{reading.reason}</p>;

  const { names, rows } = reading.value;
  const { unit } = scene.value;
  const dimension = description.value?.dimension ?? 2;
  const plain = `units of ε₀${{ 1: ", per area", 2: "", 3: " times the unit of length" }[dimension]}`;
  const [factor, units] = unit ? capacitanceUnit(unit, dimension) : [1, plain];
  const written = ({ value, uncertainty }: { value: number; uncertainty: number }): string =>
    value === 0 ? "0" : toUncertainty(factor * value, factor * uncertainty, 4);
  const save = (): void => {
    const numbers = rows.map((row, k) => [names[k], ...row.map(({ value }) => factor * value)]);
    download("capacitances.csv", csv([[units, ...names], ...numbers]));
  };
  const button = (
    <button type="button" class="quiet" title="Save its numbers" onClick={save}>
      CSV
    </button>
  );
  return (
    <TextFigure title="Capacitances" buttons={button}>
      <NumberTable
        caption={`The charge on each row's conductor, with the column's at 1 V and the rest at 0, in ${units}.`}
        columns={["", ...names]}
        rows={rows.map((row, k) => [names[k], ...row.map(written)])}
      />
    </TextFigure>
  );
}
