/** The band of frequencies that a sweep covers. */

import { computed } from "@preact/signals";
import { hasWires, portsOf, wavelengthOf } from "../scene/sources";
import { scene } from "../scene/store";
import { frequencyText, inUnitShown } from "../scene/units";
import { WorkspaceSignal } from "../scene/workspace";

/** The default band runs this share of the scene's frequency to either side of it. */
const HALF_BAND = 0.2;
/** The same for a plane wave, which has no cut-off to stay above. */
const PLANE_WAVE_HALF_BAND = 0.5;
export const DEFAULT_POINTS = 81;
export const MAX_POINTS = 2001;

export interface Band {
  /** The band's ends as the user typed them: frequencies with their units, or wavelengths. */
  from: string;
  to: string;
  points: number;
}

/** The ends are frequencies in a scene that has a unit, and wavelengths in one that has none. */
const chosen = new WorkspaceSignal<{ band: Band; hasUnit: boolean } | undefined>(undefined, "band");

/** The band that the user has set or swept, unless the scene has since gained or lost its unit. */
export const chosenBand = computed(() =>
  chosen.value?.hasUnit === !!scene.value.unit ? chosen.value.band : undefined,
);

export const band = computed((): Band => {
  const { unit } = scene.value;
  const wavelength = wavelengthOf(scene.value) ?? 1;
  const end = (factor: number): string =>
    unit
      ? frequencyText(wavelength / factor, unit, 3)
      : `${Number((wavelength / factor).toPrecision(3))}`;
  const half =
    portsOf(scene.value).length > 0 || hasWires(scene.value) ? HALF_BAND : PLANE_WAVE_HALF_BAND;
  return chosenBand.value ?? { from: end(1 - half), to: end(1 + half), points: DEFAULT_POINTS };
});

/** Changes the band, and keeps it from following the scene's frequency. A plain number keeps its end's unit. */
export function setBand(changes: Partial<Band>): void {
  const before = band.value;
  const { from, to, points } = { ...before, ...changes };
  chosen.value = {
    band: { from: inUnitShown(from, before.from), to: inUnitShown(to, before.to), points },
    hasUnit: !!scene.value.unit,
  };
}
