/**
 * Keeps the scene as written in step with the scene as resolved.
 *
 * The controls read and edit the resolved scene, in which every amount is a number. The written scene has
 * the same structure, but a number may be text such as "w / 2" or "2 ns", a formula may name parameters,
 * and a source may have a `frequency` in place of its `wavelength`. Only the written scene has `parameters`.
 */

import type { CheckedScene, Scene } from "../generated/types";
import { isObject, isSame, valueAt, withChanges } from "./paths";

/**
 * The key of the scene from which a part that is new has been copied: a further pane starts with the
 * first one's settings, and an initial field as the exact solution.
 */
const COPIED_FROM = new Map([
  ["mesh", "mesh"],
  ["method", "method"],
  ["walls", "walls"],
  ["initial", "exact"],
]);

/** The same part of a scene in both forms. */
interface Forms {
  resolved: unknown;
  written: unknown;
}

function child({ resolved, written }: Forms, key: string | number): Forms {
  const of = (parent: unknown): unknown =>
    Object.getOwnPropertyDescriptor(parent ?? {}, key)?.value;
  return { resolved: of(resolved), written: of(written) };
}

/** The written form of each object and list, by its identity in the resolved form. */
function writtenParts(forms: Forms, parts = new Map<unknown, unknown>()): Map<unknown, unknown> {
  if (typeof forms.resolved !== "object" || !forms.resolved || !forms.written) return parts;
  parts.set(forms.resolved, forms.written);
  for (const key of Object.keys(forms.resolved)) writtenParts(child(forms, key), parts);
  return parts;
}

/** Where item `k` of an edited list was before the edit, as far as can be told. */
function formerIndex(before: unknown, after: unknown[], k: number): number {
  if (!Array.isArray(before) || before.length === after.length) return k;
  const found = before.findIndex((item) => isSame(item, after[k]));
  return found < 0 ? k : found;
}

/** The written form of an edited scene. Each value that the edit left unchanged keeps its text. */
export function carryOver(before: CheckedScene, edited: Scene): unknown {
  const whole = { resolved: before.scene, written: before.written };
  // An edit shares the parts that it does not change, so those are recognised wherever they have moved.
  const unchanged = writtenParts(whole);
  const former = (was: Forms, key: string): Forms => {
    const source = child(was, key).resolved === undefined && COPIED_FROM.get(key);
    return source ? child(whole, source) : child(was, key);
  };
  const carry = (after: unknown, was: Forms): unknown => {
    if (unchanged.has(after)) return unchanged.get(after);
    if (Array.isArray(after))
      return after.map(
        (item, k) =>
          unchanged.get(item) ?? carry(item, child(was, formerIndex(was.resolved, after, k))),
      );
    if (!isObject(after)) return after === was.resolved ? (was.written ?? after) : after;
    const frequency = child(was, "frequency").written;
    const entries = Object.entries(after).map(([key, value]) =>
      key === "wavelength" && frequency && value === child(was, key).resolved
        ? ["frequency", frequency]
        : [key, carry(value, former(was, key))],
    );
    return Object.fromEntries(entries);
  };
  return withChanges(carry(edited, whole), { parameters: child(whole, "parameters").written });
}

/** The written scene with a plain number for the text at `path`, or undefined if there is no such text. */
export function withPlainNumber(
  { scene, written, parameters }: CheckedScene,
  path: string,
): unknown {
  const parameter = parameters?.find(
    ({ name }) => path.startsWith("parameters.") && name === path.split(".")[1],
  );
  if (parameter) {
    const { name, value, min, max, step } = parameter;
    const plain = withChanges({}, { value, min, max, step });
    const key = `parameters.${name}`;
    return isSame(valueAt(written, key), plain)
      ? undefined
      : withChanges(written, { [key]: plain });
  }
  const resolvedPath = path.replace(/\.frequency$/, ".wavelength");
  const number = valueAt(scene, resolvedPath);
  if (typeof number !== "number" || typeof valueAt(written, path) !== "string") return undefined;
  return withChanges(written, { [resolvedPath]: number });
}
