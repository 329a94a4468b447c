/** What passes between the page and a lab worker. */

import type { Request, SceneError } from "../generated/types";

export type NamedBytes = [string, ArrayBuffer];

export type ToWorker =
  | { module: WebAssembly.Module; lock: string }
  | { id: number; request: Request; files: NamedBytes[] };

export type FromWorker =
  { alive: true } | { crashed: string } | { id: number; ok?: unknown; error?: SceneError };
