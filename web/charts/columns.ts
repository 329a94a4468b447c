/** Writing a table's column narrowly. */

import { power, signed } from "../ui/format";

export interface Column {
  /** The power of ten that is taken out of every entry, such as "×10⁻⁴"; empty if none is. */
  factor: string;
  write(value: number): string;
}

/** Every entry gets the same decimals, and the largest has so many digits. */
export function columnOf(values: number[], digits: number): Column {
  const largest = Math.max(0, ...values.filter(Number.isFinite).map(Math.abs));
  const exponent = Number(largest.toExponential(digits - 1).split("e")[1]);
  const taken = exponent >= -1 && exponent < digits ? 0 : exponent;
  const decimals = Math.min(digits - 1 - (exponent - taken), 3);
  const write = (value: number): string => {
    if (!Number.isFinite(value)) return "–";
    if (value === 0) return "0";
    return signed(value / 10 ** taken, decimals);
  };
  return { factor: taken ? `×${power(taken)}` : "", write };
}
