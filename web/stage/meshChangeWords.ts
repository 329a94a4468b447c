/** What a change of mesh did to the error, as a sentence. */

import type { FinishedRun } from "../generated/types";
import { steady } from "../ui/format";

export type Run = Pick<FinishedRun, "status" | "error" | "time" | "fitted_h">;

/** A relative error under this is round-off. A study's fit leaves such levels out too. */
const MAX_ROUND_OFF = 5e-12;
/** Errors within this factor would be written as differing "1.0 times". */
const MIN_ERROR_RATIO = 1.05;
/** Below this ratio of sizes, a 10% scatter between meshes moves the order by over 0.3. */
const MIN_TELLING_RATIO = 1.35;
/** A mesh with a greater relative error has lost the wave, and is outside the asymptotic range. */
const MAX_ASYMPTOTIC_ERROR = 0.3;

const NAMED_RATIOS: [ratio: number, words: string][] = [
  [1 / 2, "halved"],
  [1 / 4, "quartered"],
  [2, "doubled"],
  [4, "quadrupled"],
];

/** Such as "fell 4.0 times", for a ratio of after to before. A ratio near 1 gets the digits to show it. */
function changeWords(ratio: number): string {
  const factor = Math.max(ratio, 1 / ratio);
  const digits = Math.max(2, 1 - Math.floor(Math.log10(factor - 1)));
  return `${ratio < 1 ? "fell" : "rose"} ${steady(factor, Math.min(digits, 6))} times`;
}

function sizeWords(ratio: number): string {
  const named = NAMED_RATIOS.find(([round]) => Math.abs(ratio / round - 1) < 0.005);
  return `h ${named?.[1] ?? changeWords(ratio)}`;
}

function caveat(sizeRatio: number, worst: number): string | undefined {
  if (worst > MAX_ASYMPTOTIC_ERROR) return "So large an error gives only a rough order.";
  if (Math.max(sizeRatio, 1 / sizeRatio) < MIN_TELLING_RATIO)
    return "So small a change gives only a rough order.";
  return undefined;
}

export interface Comparison {
  sentence: string;
  /** Whether the sentence rests on the two runs' errors. */
  hasErrors?: boolean;
  caveat?: string | undefined;
}

/** Compares two runs of one problem, each to its end time, on the meshes before and after. */
export function compareRuns(before: Run, after: Run): Comparison {
  const sizeRatio = after.fitted_h / before.fitted_h;
  if (Math.abs(sizeRatio - 1) < 1e-9)
    return { sentence: "The cells keep their size, as a whole number must fit between the walls." };

  const lead = sizeWords(sizeRatio);
  if (before.status !== "ok" || after.status !== "ok") {
    const which = after.status === "ok" ? "old" : "new";
    return { sentence: `${lead}: the run blows up on the ${which} mesh, so there is no order.` };
  }
  const [old, next] = [before.error, after.error];
  const isAtOneTime = Math.abs((after.time ?? 0) - (before.time ?? 0)) <= 1e-9 * (after.time ?? 0);
  if (!old || !next || !isAtOneTime)
    return {
      sentence: `${lead}: the error cannot be measured on both meshes, so there is no order.`,
    };

  const shares = [old, next].map(({ l2, relative }) => (l2 ? (relative ?? 1) : 0));
  if (Math.min(...shares) < MAX_ROUND_OFF)
    return { sentence: `${lead}: an error is down to round-off, so there is no order.` };

  const name = next.h1 == null ? "the error" : "the L2 error";
  const errorRatio = next.l2 / old.l2;
  if (Math.max(errorRatio, 1 / errorRatio) < MIN_ERROR_RATIO)
    return { sentence: `${lead}: ${name} hardly changed.`, hasErrors: true };

  const order = Math.log(errorRatio) / Math.log(sizeRatio);
  const said = `${lead}: ${name} ${changeWords(errorRatio)}`;
  if (order < 0)
    return { sentence: `${said}, so these meshes show no convergence.`, hasErrors: true };
  return {
    sentence: `${said}, order ${order.toFixed(1)}.`,
    hasErrors: true,
    caveat: caveat(sizeRatio, Math.max(...shares)),
  };
}
