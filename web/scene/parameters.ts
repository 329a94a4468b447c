/** The scene's named parameters. They belong to the written scene, so each change to one waits for the lab. */

import { computed } from "@preact/signals";
import type { Parameter } from "../generated/types";
import { brief } from "../ui/format";
import { overwrittenFormulas } from "./formulas";
import { valueAt } from "./paths";
import { activePane, draft, past, rewrite, scene } from "./store";

const NONE: Parameter[] = [];

export const parameters = computed(() => draft.value.parameters ?? NONE);

/** All of the written scene that the lab needs to read a formula or an amount. */
export const definitions = computed(() => ({
  unit: scene.value.unit ?? null,
  parameters: valueAt(draft.value.written, "parameters") ?? null,
}));

export function parameterNamed(name: string | undefined): Parameter | undefined {
  return parameters.value.find((parameter) => parameter.name.toLowerCase() === name?.toLowerCase());
}

export function hasRange({ min, max }: Parameter): boolean {
  return min !== null && max !== null;
}

/** A number in the scene's units, in a parameter's own. */
export function inOwnUnit({ unit }: Parameter, value: number): number {
  return Number((value / (unit?.size ?? 1)).toPrecision(12));
}

/** A number in a parameter's own unit, as the scene writes it. */
export function asWritten({ unit }: Parameter, number: number): number | string {
  return unit ? `${number} ${unit.symbol}` : number;
}

/** A parameter's value, for reading: "1.5 mm". */
export function valueText(parameter: Parameter, value = parameter.value): string {
  return `${brief(inOwnUnit(parameter, value), 5)} ${parameter.unit?.symbol ?? ""}`.trim();
}

/** Gives a parameter a new value, in its own unit. It rejects if the scene cannot be read at that value. */
export function setParameter(parameter: Parameter, number: number): Promise<void> {
  return rewrite({ [`parameters.${parameter.name}`]: asWritten(parameter, number) });
}

/** The written form of a value of the active pane's scene. */
export function writtenAt(path: string): unknown {
  const { written } = draft.value;
  const ofPane = activePane.value > 0 && valueAt(written, `compare.${activePane.value - 1}`);
  return valueAt(valueAt(ofPane, path.split(".")[0] ?? "") ? ofPane : written, path);
}

/** The formulas that the last change replaced. */
export const replacedFormulas = computed(() => {
  const before = past.value.at(-1);
  const now = draft.value;
  return before?.workspace === now.workspace ? overwrittenFormulas(before, now.written) : [];
});
