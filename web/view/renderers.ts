/** The renderer is built once for each back end, and only the one that is needed is fetched. */

import webgl2Url from "../generated/webgl2.bin?url";
import type { Renderer } from "../generated/webgpu";
import webgpuUrl from "../generated/webgpu.bin?url";
import { compile } from "../lab/modules";
import { colourTable } from "./colours";
import { ignoreUnknownLimits } from "./limits";

export type { Renderer };
export type Backend = "webgpu" | "webgl2";

const BUILDS = {
  webgpu: { url: webgpuUrl, bindings: () => import("../generated/webgpu") },
  webgl2: { url: webgl2Url, bindings: () => import("../generated/webgl2") },
};

const ready = new Map<Backend, typeof Renderer>();

/** Whether WebGPU has an adapter. A browser may have the API and no device for it. */
export async function hasWebGpu(): Promise<boolean> {
  return Boolean(await navigator.gpu?.requestAdapter().catch(() => null));
}

/** Downloads a back end, and returns the function that makes its renderer. It fails only if the download does. */
export async function loadRenderer(
  backend: Backend,
): Promise<(canvas: HTMLCanvasElement) => Promise<Renderer>> {
  let build = ready.get(backend);
  if (!build) {
    const { url, bindings } = BUILDS[backend];
    const [glue, module] = await Promise.all([bindings(), compile(url, WASM_BYTES[backend])]);
    await glue.default({ module_or_path: module });
    if (backend === "webgpu") ignoreUnknownLimits(GPUAdapter.prototype);
    build = glue.Renderer;
    ready.set(backend, build);
  }
  return (canvas) => build.create(canvas, colourTable, backend === "webgpu");
}
