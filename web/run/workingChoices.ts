/** What is chosen in the figures of a method's working. Links and lessons hold it, so its keys are public. */

import { WorkspaceSignal } from "../scene/workspace";

/** The choices that are whole numbers, with the least that each may be. */
export const COUNTED_CHOICES = {
  /** The stage of the time step. */
  stage: 1,
  /** A board's component, law or node, by its place in the list. */
  view: 1,
  /** The edge, node or DOF of the cell, by its place in the list. */
  side: 1,
  /** The steps of assembly that have been taken. */
  assembled: 0,
  /** The node whose hat function is raised. */
  node: 1,
  row: 1,
  /** The first row and column of a matrix that is zoomed in on, and how many of each are shown. */
  top: 1,
  left: 1,
  span: 1,
} as const;

/** No mesh has more nodes, elements or DOFs than this. */
export const MAX_CHOICE = 1e9;

export type WorkingChoices = { [K in keyof typeof COUNTED_CHOICES]?: number | undefined } & {
  /** A matrix, by the name that its exported file has, or "mesh". */
  matrix?: string | undefined;
};

export const workingChoices = new WorkspaceSignal<WorkingChoices>({}, "working");

export function choose(changes: WorkingChoices): void {
  const entries = Object.entries({ ...workingChoices.value, ...changes });
  workingChoices.value = Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** The first key of some JSON that is not a valid choice, or "" if it is no object. Undefined if all is well. */
export function faultyChoice(choices: unknown): string | undefined {
  if (typeof choices !== "object" || choices === null || Array.isArray(choices)) return "";
  const least: Record<string, number | undefined> = COUNTED_CHOICES;
  const isValid = (key: string, value: unknown): boolean =>
    key === "matrix"
      ? typeof value === "string"
      : Number.isInteger(value) &&
        Number(value) >= Number(least[key]) &&
        Number(value) <= MAX_CHOICE;
  return Object.entries(choices).find(([key, value]) => !isValid(key, value))?.[0];
}
