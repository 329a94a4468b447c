/** Lengths, times and frequencies in a scene's unit. */

import type { Unit } from "../generated/types";

const METRES: Record<Unit, number> = { m: 1, cm: 1e-2, mm: 1e-3, um: 1e-6, nm: 1e-9 };

/** How one kind of quantity is shown: times this factor, under this name. */
export interface Measure {
  factor: number;
  name: string;
  suffix: string;
}

export function measures(
  unit: Unit | null | undefined,
): Record<"length" | "time" | "frequency", Measure> {
  const plain = (name: string): Measure => ({ factor: 1, name, suffix: "" });
  if (!unit)
    return {
      length: plain("Distance"),
      time: plain("Time"),
      frequency: plain("Angular frequency"),
    };
  const nanoseconds = METRES[unit] / 0.299792458;
  const measure = (factor: number, name: string, symbol: string): Measure => ({
    factor,
    name: `${name} (${symbol})`,
    suffix: ` ${symbol}`,
  });
  return {
    length: measure(1, "Distance", unit === "um" ? "µm" : unit),
    time: measure(nanoseconds, "Time", "ns"),
    frequency: measure(1 / (2 * Math.PI * nanoseconds), "Frequency", "GHz"),
  };
}
