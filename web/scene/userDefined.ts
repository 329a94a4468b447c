/** User-defined fluxes and time steppers. */

import type { Choice, Method, Scene, Slot } from "../generated/types";
import { entryOf, hasSettings, type Settings, setting } from "./methods";
import { allPanes } from "./panes";

/** The built-in choices of one control, if the user may write their own in their place. */
export function writableChoices(method: Method, slot: Slot): Choice[] | undefined {
  const input = entryOf(method).controls.find((control) => control.slot === slot)?.input;
  const isWritable = input?.kind === "select" && input.choices.some(({ written }) => written);
  return isWritable ? input.choices : undefined;
}

export function isUserDefined(method: Method, slot: Slot): boolean {
  return writableChoices(method, slot)?.every(({ set }) => !hasSettings(method, set)) ?? false;
}

export function hasUserDefined(method: Method): boolean {
  return isUserDefined(method, "flux") || isUserDefined(method, "stepper");
}

/**
 * The present built-in choice as user-defined settings. If it has no such form, the last choice that
 * has one is used.
 */
export function writtenOut(method: Method, choices: Choice[]): Settings {
  const present = choices.find(({ set }) => hasSettings(method, set))?.written;
  return present ?? choices.findLast(({ written }) => written)?.written ?? {};
}

/** The settings that return to the earlier user-defined scheme, if the scene still holds it. */
export function backToUserDefined(method: Method, choices: Choice[]): Settings | undefined {
  const entries = Object.entries(writtenOut(method, choices));
  const isHeld = entries.every(([name]) => name in method || name in (choices[0]?.set ?? {}));
  return isHeld
    ? Object.fromEntries(entries.filter(([, value]) => typeof value === "string"))
    : undefined;
}

/** The settings of the last user-defined flux or stepper in some scenes, if any has one. */
export function lastUserDefined(scenes: Scene[], slot: Slot): Settings | undefined {
  const method = scenes
    .flatMap(allPanes)
    .findLast((pane) => isUserDefined(pane.method, slot))?.method;
  if (!method) return undefined;
  const names = Object.keys(writtenOut(method, writableChoices(method, slot) ?? []));
  return Object.fromEntries(names.map((name) => [name, setting(method, name)]));
}

/** The user-defined formulas and tableau, as lines of text. */
export function userDefinedLines(method: Method): string[] {
  const formulas = Object.entries(isUserDefined(method, "flux") ? (method.custom ?? {}) : {});
  const tableau = isUserDefined(method, "stepper") ? method.tableau : undefined;
  const rows = tableau?.a.filter((row) => row.length > 0).map((row) => row.join(", "));
  return [
    ...formulas.map(([name, text]) => `${name} = ${text}`),
    ...(tableau ? [`a = ${rows?.join("; ") || "0"}`, `b = ${tableau.b.join(", ")}`] : []),
  ];
}
