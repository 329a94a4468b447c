/** The numbers in a matrix's squares, which have room for very few figures. */

import { power, RELATIVE_ROUND_OFF } from "../../ui/format";

export interface EntryFormat {
  /** The power of ten that every entry is to be multiplied by, such as "×10⁻³". It is empty for 1. */
  factor: string;
  write(value: number): string;
}

/** Two figures for the entries near the largest, and at most two decimals for the rest. */
export function entryFormat(largest: number): EntryFormat {
  const isPlain = !(largest > 0) || (largest >= 0.1 && largest < 99.5);
  const exponent = isPlain ? 0 : Math.floor(Math.log10(largest));
  return {
    factor: exponent ? `×${power(exponent)}` : "",
    write(value) {
      const scaled = Math.abs(value) / 10 ** exponent;
      const rounded = scaled < 0.995 ? scaled.toFixed(2) : scaled.toPrecision(2);
      // Only an exact entry loses its trailing zeros, so 1.04 is not taken for 1, nor 0.001 for 0.
      const isExact = Math.abs(Number(rounded) - scaled) <= RELATIVE_ROUND_OFF * scaled;
      return `${value < 0 ? "−" : ""}${isExact ? Number(rounded) : rounded}`;
    },
  };
}
