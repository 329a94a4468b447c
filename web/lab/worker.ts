/** A worker that holds one lab session and answers its requests in order. */

import initialise, { Lab } from "../generated/solver";
import type { FromWorker, ToWorker } from "./messages";
import { answer, kindOfCrash } from "./session";

let lab: Promise<Lab>;

function send(message: FromWorker, transfer: Transferable[] = []): void {
  postMessage(message, { transfer });
}

self.onmessage = async ({ data }: MessageEvent<ToWorker>) => {
  if ("module" in data) {
    lab = initialise({ module_or_path: data.module }).then(() => new Lab());
    // The lock is held for life, so the page learns of a silent death by getting it.
    const hold = (): Promise<never> => new Promise(() => send({ alive: true }));
    navigator.locks?.request(data.lock, hold).catch(() => {});
    return;
  }
  try {
    const { reply, transfer } = answer(await lab, data, send);
    send(reply, transfer);
  } catch (error) {
    send({ crashed: String(error), kind: kindOfCrash(error) });
  }
};
