/** Recognising the formulas in a scene. Only the lab evaluates them. */

import type { CheckedScene, Parameter } from "../generated/types";
import { isObject } from "./paths";

/** A number or a name. Numbers are matched too, so that the e of 1e3 is not taken for a name. */
const TOKEN = /[\d.]+(?:e[-+−]?\d+)?|[a-z]\w*/g;
/** A number with or without a unit, such as "2.5 mm". */
const AMOUNT = /^\s*[-+−]?[\d.,]+(e[-+]?\d+)?\s*[\p{L}/]*\s*$/iu;
/** The keys of a resolved scene that hold a formula, or lists of them. */
const FORMULA_KEY = /^(charge|size|potential|[ehj][xyz]|u|value|[et]_star|a|b)$/;
/** The paths of text that is no formula, whatever words it has. */
const NAMING_KEY = /(^|\.)(title|description|name|where)$/;

export function namesParameter(text: unknown, parameters: Parameter[] = []): boolean {
  if (typeof text !== "string" || parameters.length === 0) return false;
  const tokens: string[] = text.toLowerCase().match(TOKEN) ?? [];
  return parameters.some(({ name }) => tokens.includes(name.toLowerCase()));
}

/** Whether an edit has put into the resolved scene a formula that still names a parameter. */
export function hasUnresolvedFormula({ scene, parameters }: CheckedScene): boolean {
  const within = (value: unknown, key: string): boolean => {
    if (Array.isArray(value)) return value.some((item) => within(item, key));
    if (!isObject(value)) return FORMULA_KEY.test(key) && namesParameter(value, parameters);
    // A wall may have any name.
    return Object.entries(value).some(([name, item]) => within(item, key === "walls" ? "" : name));
  };
  return !!parameters && within(scene, "");
}

export interface WrittenFormula {
  path: string;
  text: string;
}

/** The formulas of a written scene in whose places an edited one has numbers, or formulas without the parameters. An amount is no formula. */
export function overwrittenFormulas(
  { written, parameters }: CheckedScene,
  edited: unknown,
): WrittenFormula[] {
  const within = (was: unknown, now: unknown, steps: string[]): WrittenFormula[] => {
    if (was === now) return [];
    if (typeof was === "string") {
      const isFormula = namesParameter(was, parameters) || !AMOUNT.test(was);
      // A parameter that has gained a range has its formula under `value`.
      const replacement = isObject(now) ? now.value : now;
      const isReplaced =
        typeof replacement === "number" ||
        (typeof replacement === "string" &&
          namesParameter(was, parameters) &&
          !namesParameter(replacement, parameters));
      return isFormula && isReplaced && !NAMING_KEY.test(steps.join("."))
        ? [{ path: steps.join("."), text: was }]
        : [];
    }
    // In a list that has grown or shrunk, the items have moved.
    if (Array.isArray(was) && Array.isArray(now) && was.length === now.length)
      return was.flatMap((item, k) => within(item, now[k], [...steps, `${k}`]));
    if (!isObject(was) || !isObject(now)) return [];
    return Object.entries(was).flatMap(([key, item]) =>
      within(item, now[key] ?? (key === "frequency" ? now.wavelength : undefined), [...steps, key]),
    );
  };
  return within(written, edited, []);
}
