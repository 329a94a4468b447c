/** Numbers as the page writes them. */

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** A share of the whole that double precision cannot tell from nothing. */
export const RELATIVE_ROUND_OFF = 1e-13;

export function power(exponent: number): string {
  return `10${exponent < 0 ? "⁻" : ""}${[...`${Math.abs(exponent)}`].map((digit) => SUPERSCRIPTS[+digit]).join("")}`;
}

/** Writes a number with its trailing zeros, so that a changing readout keeps its width. */
export function steady(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return "–";
  const [mantissa, exponent] = value.toExponential(digits - 1).split("e");
  const isPlain = value === 0 || (Number(exponent) >= -3 && Number(exponent) < 5);
  const plain = value.toFixed(Math.min(Math.max(digits - 1 - Number(exponent), 0), 20));
  return (isPlain ? plain : `${mantissa}×${power(Number(exponent))}`).replace("-", "−");
}

export function brief(value: number, digits = 3): string {
  return steady(value, digits)
    .replace(/(\.\d*?)0*(×|$)/, "$1$2")
    .replace(/\.(×|$)/, "$1")
    .replace(/^(−?)1×/, "$1");
}

/** Writes a value down to the first digit that its uncertainty reaches, and no further. */
export function toUncertainty(value: number, uncertainty: number, most = 5): string {
  const place = (number: number): number => Math.floor(Math.log10(Math.abs(number)));
  const digits = place(value) - place(uncertainty) + 1;
  return steady(value, Number.isNaN(digits) ? most : Math.min(Math.max(digits, 2), most));
}

/** Writes a value to so many decimals, with a true minus sign, and none if it rounds to zero. */
export function signed(value: number, decimals: number): string {
  return value
    .toFixed(decimals)
    .replace(/^-(?=[0.]*$)/, "")
    .replace("-", "−");
}

/** Writes "value ± bar" to the bar's second figure. The bar is rounded up to cover the value's rounding too. */
export function withErrorBar(value: number, uncertainty: number): string {
  if (uncertainty === 0) return brief(value);
  const unit = 10 ** (Math.floor(Math.log10(uncertainty)) - 1);
  const units = Math.ceil(uncertainty / unit + 0.5);
  // 101 units have three figures, and would be rounded down again when written with two.
  const bar = (units > 100 ? 110 : units) * unit;
  return `${value ? toUncertainty(value, 1.1 * unit, 15) : 0} ± ${steady(bar, 2)}`;
}

export function whole(value: number): string {
  return value.toLocaleString("en-GB");
}

export function percent(share: number): string {
  return share >= 1e-5 && share < 100 ? `${brief(100 * share, 2)}%` : brief(share, 2);
}

/** The least round number that is no smaller. */
export function roundUp(value: number, mantissas = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8]): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  // A value that overshoots a round number by a hair does not need the next.
  const mantissa = mantissas.find((m) => m * decade >= value * 0.98) ?? 10;
  return Number((mantissa * decade).toPrecision(2));
}
