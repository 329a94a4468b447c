/** Puts a request to the solver module, and gives its reply the form that the page's types describe. */

import type { Lab } from "../generated/solver";
import type { ErrorKind, LabError, Progress } from "../generated/types";
import type { Interim, Question, Reply } from "./messages";

/** The module reads a request by recursion, and its stack is small. */
const MAX_NESTING = 128;

function nestsDeeper(value: unknown, limit: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return limit === 0 || Object.values(value).some((item) => nestsDeeper(item, limit - 1));
}

/** The numbers in a list that `crates/live/src/arrays.rs` sent as bytes. */
function typedArray(value: object): Float32Array | Float64Array | undefined {
  if ("f32" in value && value.f32 instanceof Uint8Array) return new Float32Array(value.f32.buffer);
  if ("f64" in value && value.f64 instanceof Uint8Array) return new Float64Array(value.f64.buffer);
  return undefined;
}

/**
 * Maps become objects, and a number that is not finite becomes null, so that none is ever printed.
 * The typed arrays' buffers are added to `transfer`.
 */
function plain(value: unknown, transfer: Transferable[]): unknown {
  if (typeof value === "number") return Number.isFinite(value) ? value : null;
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => plain(item, transfer));
  const numbers = typedArray(value);
  if (numbers) {
    transfer.push(numbers.buffer as ArrayBuffer);
    return numbers;
  }
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return Object.fromEntries(entries.map(([key, item]) => [key, plain(item, transfer)]));
}

/** Answers a question, and sends its progress meanwhile. `transfer` lists the buffers that can go to the page without being copied. */
export function answer(
  lab: Lab,
  { id, request, files }: Question,
  send: (interim: Interim) => void,
): { reply: Reply; transfer: Transferable[] } {
  const transfer: Transferable[] = [];
  if (nestsDeeper(request, MAX_NESTING)) {
    const message = `the scene nests deeper than the limit of ${MAX_NESTING}`;
    const error: LabError = { kind: "bad-input", key: "", message, position: null, fixes: [] };
    return { reply: { id, error }, transfer };
  }
  for (const [name, bytes] of files) lab.give(name, new Uint8Array(bytes));
  const answered = lab.answer(request, (progress: Progress) => send({ id, progress }));
  return { reply: { id, ...(plain(answered, transfer) as object) }, transfer };
}

/**
 * Classifies what the module threw. A panic is thrown as a plain `Error`. A failed allocation is a trap
 * in Rust, and a `RangeError` in JavaScript.
 */
export function kindOfCrash(thrown: unknown): ErrorKind {
  const isAllocation = thrown instanceof WebAssembly.RuntimeError || thrown instanceof RangeError;
  return isAllocation ? "out-of-memory" : "bug";
}
