/** What passes between the page and a lab worker. */

import type { ErrorKind, LabError, Progress, Request } from "../generated/types";

export type NamedBytes = [string, ArrayBuffer];

export interface Question {
  id: number;
  request: Request;
  files: NamedBytes[];
}

export interface Reply {
  id: number;
  ok?: unknown;
  error?: LabError;
}

export type ToWorker = { module: WebAssembly.Module; lock: string } | Question;

/** Sent any number of times before the reply that has the same id. */
export interface Interim {
  id: number;
  progress: Progress;
}

export type FromWorker = Interim | { alive: true } | { crashed: string; kind: ErrorKind } | Reply;
