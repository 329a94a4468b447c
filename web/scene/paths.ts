/**
 * Edits by dotted path. The lab has the same rule in `crates/lab/scene/src/path.rs`; the page needs its
 * own, as a control cannot wait for a worker. Both must pass `tests/fixtures/path-edits.json`.
 */

import { BadInput } from "../lab/errors";

/** New values by dotted path. Null removes a key, or an item of a list. */

export type Changes = Record<string, unknown>;

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** No scene nests nearly so deeply, and a path is followed by recursion. */
const MAX_STEPS = 64;

/** Other spellings of the format's keys. */
const ALIASES = new Map([
  ["center", "centre"],
  ["polarization", "polarisation"],
]);

/** One step of a dotted path: a key of the format, an index into a list, or the name of a wall or a parameter. */
interface Step {
  text: string;
  /** Reduces every accepted spelling of the step to the same text. */
  fold(spelling: string): string;
  isParameter?: boolean;
}

function foldKey(key: string): string {
  const bare = key.trim().toLowerCase().replace(/[-_ ]/g, "");
  return ALIASES.get(bare) ?? bare;
}

function foldName(name: string): string {
  return name.trim().toLowerCase();
}

/** Splits a path at its dots, except for those in a wall's name. */
function stepsOf(path: string): Step[] {
  const keys = (dotted: string): Step[] =>
    dotted.split(".").map((text) => ({ text, fold: foldKey }));
  const [, walls, name = "", potential] =
    /^((?:compare\.[^.]*\.)?walls)\.(.+?)(\.potential)?$/s.exec(path) ?? [];
  const steps = walls
    ? [...keys(walls), { text: name, fold: foldName }, ...(potential ? keys("potential") : [])]
    : keys(path);
  if (steps.length > MAX_STEPS)
    throw new BadInput(`The path nests deeper than the limit of ${MAX_STEPS}.`);
  const [first, second] = steps;
  return first && second && foldKey(first.text) === "parameters"
    ? steps.with(1, { ...second, fold: foldName, isParameter: true })
    : steps;
}

/** The key that a step refers to: the one that the object has in some spelling, or else a new one. */
function keyIn(object: object, { text, fold }: Step): string {
  if (Object.hasOwn(object, text)) return text;
  return Object.keys(object).find((key) => fold(key) === fold(text)) ?? text;
}

function childOf(parent: unknown, step: Step): unknown {
  if (typeof parent !== "object" || parent === null) return undefined;
  return Object.getOwnPropertyDescriptor(parent, keyIn(parent, step))?.value;
}

export function valueAt(root: unknown, path: string): unknown {
  return stepsOf(path).reduce(childOf, root);
}

function isFrequencyOrWavelength(key: string): boolean {
  return ["frequency", "wavelength"].includes(foldKey(key));
}

function withValue(
  parent: unknown,
  [step, ...rest]: Step[],
  path: string,
  value: unknown,
): unknown {
  if (step === undefined) return value;
  if (Array.isArray(parent)) {
    const index = Number(step.text);
    if (!/^\+?\d+$/.test(step.text) || index > parent.length)
      throw new BadInput(`${path}: expected a place in the list, from 0 to ${parent.length}`);
    const item = withValue(parent[index], rest, path, value);
    return parent.toSpliced(index, 1, ...(item === null ? [] : [item]));
  }
  const object = isObject(parent) ? parent : {};
  const key = keyIn(object, step);
  const entries = new Map(Object.entries(object));
  const item = (step.isParameter ? withParameter : withValue)(entries.get(key), rest, path, value);
  // A source has a frequency or a wavelength, so setting either removes the other.
  if (item !== null && path.startsWith("sources.") && isFrequencyOrWavelength(key))
    for (const other of entries.keys())
      if (other !== key && isFrequencyOrWavelength(other)) entries.delete(other);
  if (item === null) entries.delete(key);
  else entries.set(key, item);
  return Object.fromEntries(entries);
}

/** A new value for a parameter keeps its range, and a new range keeps its value. */
function withParameter(parameter: unknown, steps: Step[], path: string, value: unknown): unknown {
  if (steps.length === 0 && isObject(parameter) && value !== null && !isObject(value))
    return withValue(parameter, stepsOf("value"), path, value);
  const isBare = ["number", "string"].includes(typeof parameter);
  return withValue(isBare ? { value: parameter } : parameter, steps, path, value);
}

/** A changed copy, which shares whatever stays the same. */
export function withChanges<T>(root: T, changes: Changes): T {
  const apply = (result: unknown, [path, value]: [string, unknown]): unknown =>
    withValue(result, stepsOf(path), path, value ?? null);
  return Object.entries(changes).reduce(apply, root) as T;
}

/** The path with each index moved into its list. One that is not a number counts as 0. */
function withIndicesClamped(root: unknown, path: string): string {
  let parent = root;
  const steps = stepsOf(path).map((step) => {
    const index = Math.max(Number.parseInt(step.text, 10) || 0, 0);
    const text = Array.isArray(parent) ? `${Math.min(index, parent.length)}` : step.text;
    parent = childOf(parent, { ...step, text });
    return text;
  });
  return steps.join(".");
}

/** `withChanges` for links and lessons, where version 1 of the format accepts any index into a list. */
export function withLenientChanges<T>(root: T, changes: Changes): T {
  const apply = (result: T, [path, value]: [string, unknown]): T =>
    withChanges(result, { [withIndicesClamped(result, path)]: value });
  return Object.entries(changes).reduce(apply, root);
}

export function isSame(a: unknown, b: unknown): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}

/** The changes that turn one value into another. Lists are replaced whole. */
export function difference(from: unknown, to: unknown, path = ""): Changes {
  if (isSame(from, to)) return {};
  if (!isObject(from) || !isObject(to)) return { [path]: to ?? null };
  const keys = [...new Set([...Object.keys(from), ...Object.keys(to)])];
  const isAmbiguous = new Set(keys.map(foldName)).size < keys.length;
  if (isAmbiguous || keys.some((key) => key.includes(".") || key === "")) return { [path]: to };
  const entry = (object: Changes, key: string): unknown =>
    Object.hasOwn(object, key) ? object[key] : undefined;
  const parts = keys.map((key) =>
    difference(entry(from, key), entry(to, key), path ? `${path}.${key}` : key),
  );
  return Object.assign({}, ...parts);
}
