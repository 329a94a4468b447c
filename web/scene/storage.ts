/**
 * Values that last through a reload, in the tab's session storage. Where storage is full or forbidden,
 * as in some frames, they last only as long as the page.
 */

/** The longest JSON that is stored. Browsers allow about five million characters in all. */
const MAX_CHARACTERS = 1_000_000;

const PREFIX = "curlscope-";

export function readStored<T>(key: string): T | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(PREFIX + key) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

/**
 * Stores a value, or removes it if it is undefined. While storage is full, `makeRoom` is called until
 * it returns false. A value that cannot be stored leaves no older one behind.
 */
export function writeStored(key: string, value: unknown, makeRoom = (): boolean => false): void {
  try {
    sessionStorage.removeItem(PREFIX + key);
    const text = JSON.stringify(value);
    if (text && text.length <= MAX_CHARACTERS) sessionStorage.setItem(PREFIX + key, text);
  } catch (error) {
    const isFull = error instanceof Error && error.name === "QuotaExceededError";
    if (isFull && makeRoom()) writeStored(key, value, makeRoom);
  }
}

/** Removes every value whose key starts with `start`. */
export function removeStored(start: string): void {
  try {
    const keys = Array.from({ length: sessionStorage.length }, (_, k) => sessionStorage.key(k));
    for (const key of keys) if (key?.startsWith(PREFIX + start)) sessionStorage.removeItem(key);
  } catch {
    // Storage that is forbidden holds nothing.
  }
}

/**
 * Tells this page apart from the others that share the tab's storage, by its query and by its place
 * among its host's frames. A reload changes neither.
 */
export function frameKey(): string {
  const places: number[] = [];
  for (let frame: Window = window; frame.parent !== frame; frame = frame.parent) {
    // Of a host on another site, a frame may read only the list of its frames.
    const siblings = Array.from({ length: frame.parent.length }, (_, k) => frame.parent[k]);
    places.push(siblings.indexOf(frame));
  }
  return `${location.search}/${places.join("/")}`;
}
