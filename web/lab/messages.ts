/** What passes between the page and a lab worker. */

import type { ErrorKind, Request, SceneError } from "../generated/types";

export type NamedBytes = [string, ArrayBuffer];

export interface Question {
  id: number;
  request: Request;
  files: NamedBytes[];
}

export interface Reply {
  id: number;
  ok?: unknown;
  error?: SceneError;
}

export type ToWorker = { module: WebAssembly.Module; lock: string } | Question;

export type FromWorker = { alive: true } | { crashed: string; kind: ErrorKind } | Reply;
