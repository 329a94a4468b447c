/** Slow questions, each put to a worker of its own. */

import { effect } from "@preact/signals";
import { LabClient } from "../lab/client";
import { whenVisible } from "../ui/visibility";

/** A worker that has run this many milliseconds on an outdated question is replaced, not waited for. */
const STALE_TIMEOUT = 500;

/** Keeps `into` answered as a question changes. A slow answer to an outdated question is abandoned. */
export function follow<T>(
  name: string,
  question: () => ((lab: LabClient) => Promise<T>) | undefined,
  into: { value: T | undefined },
  delay: number,
): void {
  const lab = new LabClient(name);
  let latest = 0;
  let started = 0;
  let running = Promise.resolve();

  effect(() => {
    const ask = question();
    const id = ++latest;
    if (delay || !ask) into.value = undefined;
    if (lab.isBusy && performance.now() - started > STALE_TIMEOUT) lab.stop();

    const answer = async (): Promise<void> => {
      await whenVisible();
      if (id !== latest || !ask) return;
      started = performance.now();
      const result = await ask(lab).catch(() => undefined);
      if (id === latest || !delay) into.value = result;
    };
    setTimeout(() => {
      running = running.then(answer);
    }, delay);
  });
}
