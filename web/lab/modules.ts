/** Downloading and compiling the WebAssembly modules, which are shipped as gzip. */

import { signal } from "@preact/signals";
import solverUrl from "../generated/solver.bin?url";

/** The bytes received and due, of the modules that have been requested so far. */
export const download = signal({ received: 0, total: 0 });

export async function compile(url: string, size: number): Promise<WebAssembly.Module> {
  download.value = { ...download.peek(), total: download.peek().total + size };
  const response = await fetch(url);
  if (!response.ok || !response.body)
    throw new Error(`${url} could not be loaded (${response.status}).`);

  const counter = new TransformStream<Uint8Array<ArrayBuffer>, BufferSource>({
    transform(chunk, next) {
      download.value = { ...download.peek(), received: download.peek().received + chunk.length };
      next.enqueue(chunk);
    },
  });
  const unpacked = response.body.pipeThrough(counter).pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
}

export const solverModule = compile(solverUrl, WASM_BYTES.solver);
