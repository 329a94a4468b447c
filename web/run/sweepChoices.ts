/** The choices for a sweep over a parameter. Lessons and links hold them, so their names are public. */

import { computed } from "@preact/signals";
import { hasRange, parameterNamed, parameters } from "../scene/parameters";
import { isObject } from "../scene/paths";
import { WorkspaceSignal } from "../scene/workspace";

export const MAX_PARAMETER_POINTS = 201;

export interface SweepChoices {
  parameter?: string | undefined;
  /** The ends of the range, if not the parameter's own: numbers, amounts or formulas. */
  from?: string | number | undefined;
  to?: string | number | undefined;
  points?: number | undefined;
  log?: boolean | undefined;
  /** The name of the reading that is plotted. */
  of?: string | undefined;
  target?: number | undefined;
  /** A formula in the parameters, which is drawn over the curve. */
  formula?: string | undefined;
}

const isText = (value: unknown): boolean => typeof value === "string";
const isEnd = (value: unknown): boolean => isText(value) || Number.isFinite(value);

const IS_VALID: Record<keyof SweepChoices, (value: unknown) => boolean> = {
  parameter: isText,
  from: isEnd,
  to: isEnd,
  points: (value) =>
    Number.isInteger(value) && Number(value) >= 2 && Number(value) <= MAX_PARAMETER_POINTS,
  log: (value) => typeof value === "boolean",
  of: isText,
  target: Number.isFinite,
  formula: isText,
};

/** The error message for a link's or a lesson's `sweep`. Undefined if it is valid. */
export function faultOfSweep(choices: unknown): string | undefined {
  const expected = `expected choices such as {"parameter":"w","points":10}`;
  if (!isObject(choices)) return expected;
  const isValid = ([key, value]: [string, unknown]): boolean =>
    Object.hasOwn(IS_VALID, key) && IS_VALID[key as keyof SweepChoices](value);
  const [key] = Object.entries(choices).find((entry) => !isValid(entry)) ?? [];
  return key === undefined ? undefined : `${expected}, and "${key.slice(0, 40)}" is not right`;
}

/** Undefined until something is chosen, or a sweep is run. */
export const sweepChoices = new WorkspaceSignal<SweepChoices | undefined>(
  undefined,
  "sweep-choices",
);

export function chooseForSweep(changes: SweepChoices): void {
  sweepChoices.value = { ...sweepChoices.value, ...changes };
}

/** The parameter to sweep: the one chosen, or else the first that has a range. */
export const sweptParameter = computed(
  () =>
    parameterNamed(sweepChoices.value?.parameter) ??
    parameters.value.find(hasRange) ??
    parameters.value[0],
);
