/** Changes to a scene, as new values at dotted paths. Null removes a key. */

export type Changes = Record<string, unknown>;

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A wall's name may hold dots of its own. */
function steps(path: string): string[] {
  const wall = /^((?:compare\.\d\.)?walls)\.(.+?)(\.potential)?$/s.exec(path);
  if (!wall) return path.split(".");
  return [...(wall[1] ?? "").split("."), wall[2] ?? "", ...(wall[3] ? ["potential"] : [])];
}

function changed(root: unknown, [step, ...rest]: string[], value: unknown): unknown {
  if (step === undefined) return value;
  if (Array.isArray(root)) {
    const index = Math.min(Math.max(Number.parseInt(step, 10) || 0, 0), root.length);
    const item = changed(root[index], rest, value);
    return root.toSpliced(index, 1, ...(item === null ? [] : [item]));
  }
  const entries = new Map(Object.entries(isObject(root) ? root : {}));
  const item = changed(entries.get(step), rest, value);
  if (item === null) entries.delete(step);
  else entries.set(step, item);
  return Object.fromEntries(entries);
}

/** A changed copy, which shares whatever stays the same. */
export function withChanges<T>(root: T, changes: Changes): T {
  const apply = (result: unknown, [path, value]: [string, unknown]): unknown =>
    changed(result, steps(path).slice(0, 64), value ?? null);
  return Object.entries(changes).reduce(apply, root) as T;
}

export function isSame(a: unknown, b: unknown): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}

/** The changes that turn one value into another. Lists are replaced whole. */
export function difference(from: unknown, to: unknown, path = ""): Changes {
  if (isSame(from, to)) return {};
  if (!isObject(from) || !isObject(to)) return { [path]: to ?? null };
  const keys = [...new Set([...Object.keys(from), ...Object.keys(to)])];
  if (keys.some((key) => key.includes(".") || key === "")) return { [path]: to };
  const own = (object: Changes, key: string): unknown =>
    Object.hasOwn(object, key) ? object[key] : undefined;
  const parts = keys.map((key) =>
    difference(own(from, key), own(to, key), path ? `${path}.${key}` : key),
  );
  return Object.assign({}, ...parts);
}
