/**
 * Downloading and compiling the two WebAssembly modules, with progress.
 *
 * They are shipped as Zstandard, which is a fifth smaller than gzip and needs nothing of the host.
 */

import { decompress } from "fzstd";
import renderUrl from "../generated/render.wasm.zst?url";
import solverUrl from "../generated/solver.wasm.zst?url";

let received = 0;

async function compile(url: string): Promise<WebAssembly.Module> {
  const response = await fetch(url);
  if (!response.ok || !response.body)
    throw new Error(`${url} could not be loaded (${response.status}).`);
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, next) {
      received += chunk.length;
      document.querySelector("#boot progress")?.setAttribute("value", `${received / WASM_BYTES}`);
      next.enqueue(chunk);
    },
  });
  const packed = await new Response(response.body.pipeThrough(counter)).arrayBuffer();
  return WebAssembly.compile(decompress(new Uint8Array(packed)) as Uint8Array<ArrayBuffer>);
}

export const solverModule = compile(solverUrl);
export const renderModule = compile(renderUrl);
