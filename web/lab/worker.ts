/** A worker that holds one lab session and answers its requests in order. */

import initialise, { Lab } from "../generated/solver";
import type { FromWorker, ToWorker } from "./messages";

/** The module reads a request by recursion, and its stack is small. */
const MOST_NESTING = 128;

let lab: Promise<Lab>;

function reply(message: FromWorker, transfer: Transferable[] = []): void {
  postMessage(message, { transfer });
}

function nestsDeeper(value: unknown, limit: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return limit === 0 || Object.values(value).some((item) => nestsDeeper(item, limit - 1));
}

/**
 * An answer as the page's types describe it: maps become objects, and a number that is not finite
 * becomes null, so that none is ever printed. The typed arrays' buffers are added to `transfer`.
 */
function plain(value: unknown, transfer: Transferable[]): unknown {
  if (typeof value === "number") return Number.isFinite(value) ? value : null;
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Float32Array || value instanceof Float64Array) {
    transfer.push(value.buffer);
    return value;
  }
  if (Array.isArray(value)) return value.map((item) => plain(item, transfer));
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return Object.fromEntries(entries.map(([key, item]) => [key, plain(item, transfer)]));
}

self.onmessage = async ({ data }: MessageEvent<ToWorker>) => {
  if ("module" in data) {
    lab = initialise({ module_or_path: data.module }).then(() => new Lab());
    // The lock is held for life, so the page learns of a silent death by getting it.
    const hold = (): Promise<never> => new Promise(() => reply({ alive: true }));
    navigator.locks?.request(data.lock, hold).catch(() => {});
    return;
  }
  try {
    const session = await lab;
    if (nestsDeeper(data.request, MOST_NESTING)) {
      const message = `the scene nests deeper than the limit of ${MOST_NESTING}`;
      reply({ id: data.id, error: { key: "", message, position: null, fixes: [] } });
      return;
    }
    for (const [name, bytes] of data.files) session.give(name, new Uint8Array(bytes));
    const transfer: Transferable[] = [];
    const answer = plain(session.answer(data.request), transfer) as object;
    reply({ id: data.id, ...answer }, transfer);
  } catch (error) {
    reply({ crashed: String(error) });
  }
};
