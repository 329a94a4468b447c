/** The real solver module, in this process. It is loaded once, however often the page's modules are. */

import { readFileSync } from "node:fs";
import * as bindings from "../../web/generated/solver";
import { answer } from "../../web/lab/session";

function load() {
  bindings.initSync({ module: readFileSync("web/generated/solver_bg.wasm") });
  return { Lab: bindings.Lab, realClock: performance, workers: new Set(), held: new Map() };
}

globalThis.solverForTests ??= load();
const { Lab, realClock } = globalThis.solverForTests;

/** The workers that have been started and not yet ended. */
export const { workers } = globalThis.solverForTests;

/** For each kind of request that is being held back, the functions that would answer those asked so far. */
export const { held } = globalThis.solverForTests;

export const newLab = () => new Lab();

/**
 * Answers a question on the real clock. The lab times its own work, and would wait for ever on a
 * simulated one.
 */
export function reply(lab, question, send) {
  const clock = globalThis.performance;
  globalThis.performance = realClock;
  try {
    return answer(lab, question, send).reply;
  } finally {
    globalThis.performance = clock;
  }
}
