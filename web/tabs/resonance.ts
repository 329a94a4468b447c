/** A resonance as a wavenumber, its square or a frequency, to the digits that its uncertainty allows. */

import type { Resonance, Unit } from "../generated/types";
import { measures } from "../scene/units";
import { steady, toUncertainty } from "../ui/format";

export interface ResonanceMeasure {
  symbol: string;
  title: string;
  of(wavenumber: number): number;
}

export function resonanceMeasure(
  unit: Unit | null | undefined,
  isSquared: boolean,
): ResonanceMeasure {
  if (unit)
    return {
      symbol: "GHz",
      title: "Frequencies in GHz",
      of: (k) => k * measures(unit).frequency.factor,
    };
  if (isSquared) return { symbol: "k²", title: "Squared wavenumbers k²", of: (k) => k * k };
  return { symbol: "k", title: "Wavenumbers k", of: (k) => k };
}

/**
 * Writes a resonance. Beside an exact value it has one more digit, so that the error can be checked by
 * subtraction.
 */
export function resonanceText(
  { wavenumber, exact, uncertainty }: Resonance,
  { of }: ResonanceMeasure,
): string {
  const value = of(wavenumber);
  const spread = of(wavenumber + uncertainty) - value;
  return toUncertainty(value, (exact ? 0.1 : 1) * spread, value < 1 ? 3 : 5);
}

export function exactText({ exact }: Resonance, { of }: ResonanceMeasure): string {
  return exact ? steady(of(exact), 5) : "";
}

/** A resonance's distance from its exact value, if that is known. */
export function resonanceError(
  { wavenumber, exact }: Resonance,
  { of }: ResonanceMeasure,
): { size: number; relative: number } | undefined {
  if (!exact) return undefined;
  const size = Math.abs(of(wavenumber) - of(exact));
  return { size, relative: size / of(exact) };
}
