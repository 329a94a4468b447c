/** Setting out sums as lines of formulas. Every length is in em. */

import { widthOf } from "../../charts/MathText";
import type { Sum, Term } from "../../generated/types";
import { RELATIVE_ROUND_OFF, steady } from "../../ui/format";

export const LINE_HEIGHT = 1.36;
/** The gap between two sums. */
const GAP = 0.35;
/** A number is given at least this width for each of its figures, so that the layout holds still as it changes. */
const FIGURE_WIDTH = 0.85;

/** Bold type is this many times as wide as plain. */
const BOLD_WIDTH = 1.15;

export interface Piece {
  formula: string;
  x: number;
  /** The top of the piece's line. */
  y: number;
  anchor: "start" | "middle" | "end";
  isTotal?: boolean;
}

/** The area that stands for one term. */
export interface Patch {
  part: string;
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface SumsLayout {
  pieces: Piece[];
  patches: Patch[];
  /** The lines under columns of terms. */
  rules: { from: number; to: number; y: number }[];
  width: number;
  height: number;
}

function product({ factors }: Term): number {
  return factors.reduce((all, factor) => all * factor, 1);
}

/** Writes the numbers of one sum. What is left of terms that cancel is written as zero. */
function writer({ terms }: Sum, digits: number): (value: number) => string {
  const largest = Math.max(0, ...terms.map((term) => Math.abs(product(term))));
  return (value) => {
    const share = Math.abs(value) / largest;
    if (value === 0 || share <= RELATIVE_ROUND_OFF) return "0";
    // Among several terms near 1, one that is past their last figure needs no power of ten.
    const isSlight =
      terms.length > 2 && largest > 0.1 && Math.abs(value) < 0.5 * 10 ** -(digits + 1);
    return isSlight ? (0).toFixed(digits) : steady(value, digits);
  };
}

function bracketed(number: string): string {
  return number.startsWith("−") ? `(${number})` : number;
}

/** A term after another, with its sign as the operator between them. */
function following(term: string): string {
  return term.startsWith("−") ? `− ${term.slice(1)}` : `+ ${term}`;
}

/** A term's factors. One that is round-off beside its counterparts in the other terms is written as zero. */
function factorsOf(term: Term, { terms }: Sum, digits: number): string {
  const numbers = term.factors.map((factor, k) => {
    const largest = Math.max(...terms.map(({ factors }) => Math.abs(factors[k] ?? 0)));
    if (Math.abs(factor) <= RELATIVE_ROUND_OFF * largest) return "0";
    return Math.abs(factor) === 1 ? `${factor}`.replace("-", "−") : steady(factor, digits);
  });
  return numbers.map((number, k) => (k ? bracketed(number) : number)).join(" × ");
}

class Setter {
  readonly layout: SumsLayout = { pieces: [], patches: [], rules: [], width: 0, height: 0 };

  constructor(private readonly digits: number) {}

  private widest(formulas: string[], numbers = 0): number {
    return Math.max(numbers * FIGURE_WIDTH * (this.digits + 1), ...formulas.map(widthOf));
  }

  /** Puts a formula on the present line. */
  private put(formula: string, x: number, anchor: Piece["anchor"], isTotal = false): void {
    const { layout } = this;
    layout.pieces.push({ formula, x, y: layout.height, anchor, isTotal });
    layout.width = Math.max(layout.width, anchor === "start" ? x + widthOf(formula) : x);
  }

  private mark({ part }: Term, x: number, width: number, lines = 1): void {
    const { patches, height } = this.layout;
    if (part) patches.push({ part, x, y: height, width, height: lines * LINE_HEIGHT });
  }

  newLine(lines = 1): void {
    this.layout.height += lines * LINE_HEIGHT;
  }

  column(sum: Sum): void {
    const write = writer(sum, this.digits);
    const symbols = sum.terms.map(({ symbol }, k) => (k ? following(symbol) : `= ${symbol}`));
    const factors = sum.terms.map((term) =>
      term.factors.length > 1 ? `${factorsOf(term, sum, this.digits)} =` : "",
    );
    const values = sum.terms.map((term) => write(product(term)));
    const factorsEnd =
      1.2 + this.widest(symbols) + this.widest(factors, factors.some(Boolean) ? 2.5 : 0);
    const end = factorsEnd + 0.4 + this.widest([...values, write(sum.total)], 1);

    this.put(sum.formula ? `${sum.left} = ${sum.formula}` : sum.left, 0, "start");
    this.newLine();
    for (const [k, term] of sum.terms.entries()) {
      this.mark(term, 0.3, end - 0.1);
      this.put(symbols[k] ?? "", 0.5, "start");
      if (factors[k]) this.put(factors[k], factorsEnd, "end");
      this.put(values[k] ?? "", end, "end");
      this.newLine();
    }
    this.layout.rules.push({ from: factorsEnd + 0.2, to: end, y: this.layout.height + 0.05 });
    this.put(write(sum.total), end, "end", true);
    this.newLine();
  }

  /** `hasTotal` is false where the next sum gives the same total. */
  row(sum: Sum, hasTotal: boolean): void {
    const write = writer(sum, this.digits);
    let x = widthOf(sum.left) + 0.3;
    this.put(sum.left, 0, "start");
    const under: [string, number][] = [];
    for (const [k, term] of sum.terms.entries()) {
      const [symbol = "", value = ""] = [term.symbol, write(product(term))].map((written) =>
        k ? following(written) : `= ${written}`,
      );
      const width = this.widest([symbol, value], 1.15) + 0.35;
      this.mark(term, x - 0.15, width, 2);
      this.put(symbol, x, "start");
      under.push([value, x]);
      x += width;
    }
    this.newLine();
    for (const [value, at] of under) this.put(value, at, "start");
    if (hasTotal) this.total(write(sum.total), x);
    this.newLine();
  }

  private total(number: string, x: number): void {
    this.put(`= ${number}`, x, "start", true);
    this.layout.width = Math.max(
      this.layout.width,
      x + BOLD_WIDTH * this.widest([`= ${number}`], 1.25),
    );
  }

  /** Values that the other sums use, side by side. */
  givens(sums: Sum[]): void {
    let x = 0;
    for (const { left, total } of sums) {
      const formula = `${left} = ${total === 0 ? "0" : steady(total, this.digits)}`;
      this.put(formula, x, "start");
      x += widthOf(formula) + 1.2;
    }
    this.newLine();
  }

  /** A total. While one of its terms is being pointed at, that term takes its line. */
  totalAlone(sum: Sum, lit: string | undefined): void {
    const start = sum.formula ? `${sum.left} = ${sum.formula}` : sum.left;
    const { layout } = this;
    const before = layout.pieces.length;
    this.put(start, 0, "start");
    this.total(writer(sum, this.digits)(sum.total), widthOf(start) + 0.35);

    const term = sum.terms.find(({ part }) => part === lit);
    if (term && sum.terms.length > 1) {
      // The term comes and goes, and must not change the size of the rest.
      const formula = `${term.symbol} = ${factorsOf(term, sum, this.digits)}`;
      layout.pieces.splice(before, 2, { formula, x: 0, y: layout.height, anchor: "start" });
      this.mark(term, -0.2, widthOf(formula) + 0.4);
    }
    this.newLine();
  }
}

function isGiven(sum: Sum | undefined): boolean {
  return sum?.style === "total" && !sum.formula && sum.terms.length === 0;
}

export function layOut(sums: Sum[], digits: number, lit?: string): SumsLayout {
  const setter = new Setter(digits);
  for (const [k, sum] of sums.entries()) {
    if (isGiven(sum) && isGiven(sums[k - 1])) continue;
    if (k) setter.newLine(GAP / LINE_HEIGHT);
    if (sum.style === "column") setter.column(sum);
    else if (sum.style === "row") setter.row(sum, sums[k + 1]?.left !== sum.left);
    else if (isGiven(sum)) setter.givens(sums.slice(k).filter(isGiven));
    else setter.totalAlone(sum, lit);
  }
  return { ...setter.layout, width: setter.layout.width + 0.3 };
}
