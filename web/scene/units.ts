/** Lengths, times and frequencies in a scene's unit. */

import type { Dimension, Unit } from "../generated/types";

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

/** ε₀, in picofarads a metre. */
export const EPSILON_0_PF_PER_M = 8.8541878;

/** The SI prefix that suits the capacitance of a body about one unit across, and its size in picofarads. */
const FARAD_PREFIXES: Record<Unit, [prefix: string, size: number]> = {
  m: ["p", 1],
  cm: ["f", 1e-3],
  mm: ["f", 1e-3],
  um: ["a", 1e-6],
  nm: ["z", 1e-9],
};

/** What a capacitance over ε₀ is multiplied by, and its unit: whole in 3D, for each length in 2D, and each area in 1D. */
export function capacitanceUnit(
  unit: Unit,
  dimension: Dimension,
): [factor: number, symbol: string] {
  if (dimension === 1) return [EPSILON_0_PF_PER_M / METRES[unit], "pF/m²"];
  if (dimension === 2) return [EPSILON_0_PF_PER_M, "pF/m"];
  const [prefix, size] = FARAD_PREFIXES[unit];
  return [(EPSILON_0_PF_PER_M * METRES[unit]) / size, `${prefix}F`];
}

/** The impedance of free space, in ohms. */
const ETA_0 = 376.730313412;
/** c, in metres a second. */
const SPEED_OF_LIGHT = 299792458;

/** The SI prefixes from 10⁻¹⁵ upwards, a thousandfold apart. */
const PREFIXES = ["f", "p", "n", "µ", "m", "", "k", "M", "G", "T", "P"];

/** Writes an amount with the SI prefix that suits it, in a form that the lab can read back. */
function withPrefix(value: number, symbol: string, digits: number): string {
  const rounded = Number(value.toPrecision(digits));
  const thousands = Math.min(Math.max(Math.floor(Math.log10(rounded || 1) / 3), -5), 5);
  const number = Number((rounded / 1000 ** thousands).toPrecision(digits));
  return `${number} ${PREFIXES[thousands + 5]}${symbol}`;
}

/** A typed number, which may have a decimal comma. Undefined for any other text. */
export function numberIn(text: string): number | undefined {
  const number = Number(text.replace(",", ".").replace("−", "-"));
  return text.trim() !== "" && Number.isFinite(number) ? number : undefined;
}

/** Reads a number in a reading's unit, such as GHz. The unit may follow it, with any prefix. */
export function numberInUnit(typed: string, unit: string): number | undefined {
  const base = unit === "GHz" ? "Hz" : unit;
  const text = typed.trim().replace(/ohms?$/i, "Ω");
  if (!base || !text.endsWith(base)) return numberIn(text);
  const [, digits = "", prefix = ""] =
    /^(.*?)\s*(\p{L}?)$/u.exec(text.slice(0, -base.length)) ?? [];
  const [given = -1, own = 0] = [prefix.replace(/[uμ]/, "µ"), unit.slice(0, -base.length)].map(
    (one) => PREFIXES.indexOf(one),
  );
  const number = numberIn(digits);
  return number === undefined || given < 0
    ? undefined
    : Number((number * 1000 ** (given - own)).toPrecision(12));
}

export function frequencyText(wavelength: number, unit: Unit, digits = 5): string {
  return withPrefix(SPEED_OF_LIGHT / (wavelength * METRES[unit]), "Hz", digits);
}

export function timeText(time: number, unit: Unit): string {
  return withPrefix((time * METRES[unit]) / SPEED_OF_LIGHT, "s", 5);
}

export function conductivityText(sigma: number, unit: Unit): string {
  const value = Number((sigma / ETA_0 / METRES[unit]).toPrecision(5));
  return `${value >= 1e4 ? value.toExponential().replace("+", "") : value} S/m`;
}

/** A wavelength's frequency: in gigahertz, or with no unit 1 / λ. The function is its own inverse. */
export function frequencyOf(wavelength: number, unit: Unit | null | undefined): number {
  return unit ? SPEED_OF_LIGHT / (1e9 * wavelength * METRES[unit]) : 1 / wavelength;
}

/** Writes a wavelength as its frequency, or as itself in a scene with no unit. */
export function frequencyOrWavelengthText(
  wavelength: number,
  unit: Unit | null | undefined,
): string {
  return unit ? frequencyText(wavelength, unit, 4) : `λ = ${Number(wavelength.toPrecision(4))}`;
}

/**
 * Gives a plain number the unit of the amount that its field showed, so that "8" typed over "10 GHz" is
 * "8 GHz". Any other text is returned as it is.
 */
export function inUnitShown(typed: string, shown: string): string {
  const isPlain = typed.trim() !== "" && Number.isFinite(Number(typed));
  const [, symbol] = /[\d.]\s*(\p{L}[\p{L}/]*)\s*$/u.exec(shown) ?? [];
  return isPlain && symbol ? `${typed.trim()} ${symbol}` : typed;
}

/** The sentence that goes with the solver's own numbers, in a scene that has a unit. */
export function inUnit(unit: string): string {
  return `Lengths are in ${unit}, and so are times, as c = 1.`;
}
