/** Taking figures on a noisy machine, and writing them as Markdown. */

export type Measure = () => Promise<number>;

/** They take turns, so that a busy spell falls on all alike. A first round warms them up, and is dropped. */
export async function inTurn(rounds: number, measures: Measure[]): Promise<number[][]> {
  const found = measures.map((): number[] => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [k, measure] of measures.entries()) found[k]?.push(await measure());
  }
  return found.map((values) => values.slice(1));
}

function quantile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))] ?? Number.NaN;
}

export const median = (values: number[] = []): number => quantile(values, 0.5);

export function short(value: number): string {
  return Number(value.toPrecision(value < 100 ? 2 : 3)).toLocaleString("en-GB", {
    maximumFractionDigits: 5,
  });
}

export const milliseconds = (seconds: number[] = []): string =>
  `${short(1000 * median(seconds))} ms`;

/** The median of each round's own ratio, with its quartiles. */
export function ratio(above: number[] = [], below: number[] = [], unit: "×" | "%" = "×"): string {
  const ratios = above.map(
    (value, k) => ((unit === "%" ? 100 : 1) * value) / (below[k] ?? Number.NaN),
  );
  const [low, middle, high] = [0.25, 0.5, 0.75].map((share) => short(quantile(ratios, share)));
  return `${middle}${unit} (${low}–${high})`;
}

export const row = (...cells: string[]): void => console.log(`| ${cells.join(" | ")} |`);

export function table(...columns: string[]): void {
  console.log();
  row(...columns);
  row(...columns.map(() => "---"));
}
