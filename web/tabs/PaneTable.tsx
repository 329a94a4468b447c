/** With several panes, the same few numbers for each. */

import type { JSX } from "preact";
import { colourOf } from "../charts/palette";
import { loaded } from "../run/engine";
import { isHidden } from "../run/hiddenReadings";
import { energyRatio, reading } from "../run/records";
import { scene } from "../scene/store";
import { percent, steady } from "../ui/format";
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

export function PaneTable(): JSX.Element | null {
  const panes = reading.value.frame?.panes ?? [];
  const rows = panes.map((_, pane) => rowOf(pane));
  const hasErrors = panes.some(({ errors }) => errors) && !isHidden("error");
  const hasEnergy = rows.some(({ kept }) => kept !== undefined) && !isHidden("energy");
  if (rows.length < 2 || !(hasErrors || hasEnergy)) return null;
  return (
    <table class="panes">
      <thead>
        <tr>
          <th scope="col">Pane</th>
          {hasErrors && <th scope="col">Error</th>}
          {hasErrors && <th scope="col">Relative</th>}
          {hasEnergy && <th scope="col">Energy kept</th>}
        </tr>
      </thead>
      <tbody>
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
    </table>
  );
}
