/** Slow questions, each put to a worker of its own. */

import { effect } from "@preact/signals";
import { LabClient } from "../lab/client";
import { whenVisible } from "../ui/visibility";

/** Answers a question whenever it changes. One that is overtaken while slow is abandoned. */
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
    if (lab.isBusy && performance.now() - started > 500) lab.stop();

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
