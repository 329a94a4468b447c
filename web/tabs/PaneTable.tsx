/** With several panes, the same few numbers for each. */

import type { JSX } from "preact";
import { colourOf } from "../charts/palette";
import type { Description } from "../generated/types";
import { loaded } from "../run/engine";
import { isHidden } from "../run/hiddenReadings";
import { energyRatio, reading } from "../run/records";
import { scene } from "../scene/store";
import { percent, steady, whole } from "../ui/format";
import { energyRatioText } from "./energyRatio";
import { resonanceError, resonanceMeasure } from "./resonance";

interface Row {
  error: number | undefined;
  relative: number | undefined;
  kept: number | undefined;
}

function rowOf(pane: number): Row {
  const { unit, view } = scene.value;
  const resonance = loaded.value?.panes[pane]?.spectrum?.resonances[view.resonance - 1];
  const ofResonance = resonance && resonanceError(resonance, resonanceMeasure(unit, view.squared));
  const errors = reading.value.frame?.panes[pane]?.errors;
  const ofField = errors?.state === "ready" ? errors.value : undefined;
  return {
    error: ofResonance?.size ?? ofField?.l2,
    relative: ofResonance?.relative ?? ofField?.relative ?? undefined,
    kept: energyRatio(pane),
  };
}

function Entry({
  value,
  write,
}: {
  value: number | undefined;
  write(value: number): string;
}): JSX.Element {
  return <td>{value === undefined ? "–" : <data value={value}>{write(value)}</data>}</td>;
}

const SIZES: Record<string, (pane: Description) => number> = {
  Cells: ({ mesh }) => mesh.cells,
  Unknowns: ({ unknowns }) => unknowns,
};

/** The counts in which the panes differ. One that they share is in the readouts. */
function differingSizes(): { name: string; counts: number[] }[] {
  const hasBoundaryMesh = loaded.value?.panes.some(({ moments }) => moments);
  return Object.entries(SIZES)
    .map(([name, count]) => ({
      name: hasBoundaryMesh ? name.replace("Cells", "Elements") : name,
      counts: loaded.value?.panes.map(count) ?? [],
    }))
    .filter(({ counts }) => new Set(counts).size > 1);
}

/** A count for each pane, in its colour. They go on one line, as there is no width for another column. */
function Counts({
  name,
  counts,
  columns,
}: {
  name: string;
  counts: number[];
  columns: number;
}): JSX.Element {
  return (
    <tr>
      <td colSpan={columns} class="counts">
        {name}
        {counts.map((count, pane) => (
          <data
            key={pane}
            value={count}
            title={`Pane ${pane + 1}`}
            style={{ color: colourOf(pane) }}
          >
            {" "}
            {whole(count)}
          </data>
        ))}
      </td>
    </tr>
  );
}

export function PaneTable(): JSX.Element | null {
  const panes = reading.value.frame?.panes ?? [];
  const rows = panes.map((_, pane) => rowOf(pane));
  const hasErrors = panes.some(({ errors }) => errors) && !isHidden("error");
  const hasEnergy = rows.some(({ kept }) => kept !== undefined) && !isHidden("energy");
  const sizes = differingSizes();
  const hasRows = hasErrors || hasEnergy;
  if (rows.length < 2 || (!hasRows && sizes.length === 0)) return null;
  const columns = 1 + (hasErrors ? 2 : 0) + (hasEnergy ? 1 : 0);
  return (
    <table class="panes">
      <thead hidden={!hasRows}>
        <tr>
          <th scope="col">Pane</th>
          {hasErrors && <th scope="col">Error</th>}
          {hasErrors && <th scope="col">Relative</th>}
          {hasEnergy && <th scope="col">Energy kept</th>}
        </tr>
      </thead>
      <tbody hidden={!hasRows}>
        {rows.map(({ error, relative, kept }, pane) => (
          <tr key={pane}>
            <th scope="row" class="keyed" style={{ "--paint": colourOf(pane) }}>
              {pane + 1}
            </th>
            {hasErrors && <Entry value={error} write={(value) => steady(value, 2)} />}
            {hasErrors && <Entry value={relative} write={percent} />}
            {hasEnergy && <Entry value={kept} write={energyRatioText} />}
          </tr>
        ))}
      </tbody>
      <tfoot>
        {sizes.map((size) => (
          <Counts key={size.name} {...size} columns={columns} />
        ))}
      </tfoot>
    </table>
  );
}
