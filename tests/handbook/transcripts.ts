/** Reads the handbook's `console` blocks, and compares what they show with what a command prints. */

import type { Page } from "../../scripts/handbook/markdown";

export interface Transcript {
  command: string;
  /** Some of the lines that it prints, in order. Each may stop short, as of a column of times. */
  shown: string[];
}

export function transcriptsOf({ tokens }: Page): Transcript[] {
  return tokens
    .filter(({ type, info }) => type === "fence" && info === "console")
    .flatMap(({ content }) => content.replaceAll("\\\n", "").split(/^\$ /m).slice(1))
    .map((text) => {
      const [command, ...shown] = text.split("\n").filter((line) => line.trim());
      return { command, shown };
    });
}

const NUMBER = /[-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?/g;
/** Differences under this are round-off, which varies with the processor. */
const ROUND_OFF = 1e-9;

export const numbersIn = (text: string): number[] => (text.match(NUMBER) ?? []).map(Number);

/** Whether `value` rounds to `quoted`, to the digits that are quoted. */
export function roundsTo(value: number, quoted: string): boolean {
  const [, decimals = "", exponent = "0"] = /^[^.e]*(?:\.(\d+))?(?:e(.+))?$/.exec(quoted) ?? [];
  const lastDigit = 10 ** (Number(exponent) - decimals.length);
  return Math.abs(value - Number(quoted)) <= 0.501 * lastDigit;
}

function startsWith(printed: string, shown: string): boolean {
  const words = (line: string): string => line.replace(NUMBER, "#").replace(/\s+/g, " ").trim();
  const values = numbersIn(printed);
  return (
    words(printed).startsWith(words(shown)) &&
    numbersIn(shown).every((value, k) => Math.abs(value - values[k]) <= ROUND_OFF)
  );
}

/** The first line that is shown and was not printed in its turn. */
export function firstMissing(shown: string[], output: string): string | undefined {
  const printed = output.split("\n");
  let next = 0;
  return shown.find((line) => {
    next = printed.findIndex((own, at) => at >= next && startsWith(own, line)) + 1;
    return next === 0;
  });
}
