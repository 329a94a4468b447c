/** Slow questions, each put to a worker of its own. */

import { effect, untracked } from "@preact/signals";
import { LabClient } from "../lab/client";
import { whenVisible } from "../ui/visibility";
import type { Outcome, Standing } from "./outcomes";

/** A worker that has run this many milliseconds on an outdated question is replaced, not waited for. */
const STALE_TIMEOUT = 500;

/** Keeps `into` answered as a question changes. A slow answer to an outdated question is abandoned. */
export function follow<T>(
  name: string,
  question: () => ((lab: LabClient) => Promise<T>) | undefined,
  into: Outcome<T | undefined>,
  delay: number,
): void {
  const lab = new LabClient(name);
  let latest = 0;
  let isAsked = false;
  let started = 0;
  let running = Promise.resolve();

  effect(() => {
    const ask = question();
    const id = ++latest;
    isAsked = !!ask;
    if (delay || !ask || untracked(() => into.failure)) into.clear();
    if (lab.isBusy && performance.now() - started > STALE_TIMEOUT) lab.stop();

    const standing = (): Standing => {
      if (id === latest) return "current";
      return isAsked && !delay ? "overtaken" : "withdrawn";
    };
    const answer = async (): Promise<void> => {
      await whenVisible();
      if (id !== latest || !ask) return;
      started = performance.now();
      await into.settle(ask(lab), standing);
    };
    setTimeout(() => {
      running = running.then(answer);
    }, delay);
  });
}
