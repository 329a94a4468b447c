/** The numbers in a matrix's squares, which have room for very few figures. */

import { power } from "../../ui/format";

export interface EntryFormat {
  /** The power of ten that every entry is to be multiplied by, such as "×10⁻³". It is empty for 1. */
  factor: string;
  write(value: number): string;
}

/** Two figures for the entries near the largest, and at most two decimals for the rest. */
export function entryFormat(largest: number): EntryFormat {
  const isPlain = !(largest > 0) || (largest >= 0.25 && largest < 99.5);
  const exponent = isPlain ? 0 : Math.floor(Math.log10(largest));
  return {
    factor: exponent ? `×${power(exponent)}` : "",
    write(value) {
      const scaled = Math.abs(value) / 10 ** exponent;
      const rounded = Number(scaled < 1 ? scaled.toFixed(2) : scaled.toPrecision(2));
      // An entry that is too small for these decimals must not pass for a zero.
      if (value !== 0 && rounded === 0) return value < 0 ? "−0.00" : "0.00";
      return `${value < 0 ? "−" : ""}${rounded}`;
    },
  };
}
