/** Stands in for `web/lab/worker.ts`. It answers in this thread, a millisecond after it is asked. */

import { held, newLab, reply, workers } from "./solver";

export default class InProcessWorker {
  name: string;
  onmessage = undefined;
  /** Every request that the worker has been sent. */
  requests = [];
  private lab = newLab();
  /** The time by which the worker will have answered all its requests. */
  private idleAt = 0;

  constructor({ name }) {
    this.name = name;
    workers.add(this);
  }

  postMessage(message) {
    if ("module" in message) return;
    this.requests.push(message.request);
    const waiting = held.get(message.request.ask);
    if (waiting) waiting.push(() => this.answer(message));
    else this.answer(message);
  }

  private answer(message) {
    this.idleAt = Math.max(this.idleAt, performance.now()) + 1;
    setTimeout(() => {
      const send = (data) => this.onmessage({ data });
      if (workers.has(this)) send(reply(this.lab, message, send));
    }, this.idleAt - performance.now());
  }

  terminate() {
    if (workers.delete(this)) this.lab.free();
  }
}
