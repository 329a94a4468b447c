/** A worker that holds one lab session and answers its requests in order. */

import initialise, { Lab } from "../generated/solver";
import type { FromWorker, ToWorker } from "./messages";

let lab: Promise<Lab>;

function reply(message: FromWorker, transfer: Transferable[] = []): void {
  postMessage(message, { transfer });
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
    for (const [name, bytes] of data.files) session.give(name, new Uint8Array(bytes));
    const transfer: ArrayBufferLike[] = [];
    const text = session.answer(JSON.stringify(data.request));
    const withFloats = (_: string, value: { $floats?: number } | null): unknown => {
      if (value?.$floats === undefined) return value;
      const floats = session.floats(value.$floats);
      transfer.push(floats.buffer);
      return floats;
    };
    const answer = JSON.parse(text, text.includes("$floats") ? withFloats : undefined);
    reply({ id: data.id, ...answer }, transfer);
  } catch (error) {
    reply({ crashed: String(error) });
  }
};
