/** Turning any error into what the page shows of it. */

import { signal } from "@preact/signals";
import type { ErrorKind, Fix } from "../generated/types";
import { Cancelled, Refusal } from "./client";
import { PageError } from "./errors";

export interface Trouble {
  kind: ErrorKind;
  /** The dotted path of the value at fault; empty if there is no one place. */
  key: string;
  message: string;
  fixes: Fix[];
}

/** Something that went wrong without changing the scene, such as a bad file. */
export const pageError = signal<Trouble | undefined>(undefined);

export function troubleOf(error: unknown): Trouble {
  if (error instanceof Refusal) return error.cause;
  const kind = error instanceof PageError ? error.kind : "bug";
  return {
    kind,
    key: "",
    message: error instanceof Error ? error.message : String(error),
    fixes: [],
  };
}

export function report(error: unknown): void {
  if (error instanceof Cancelled) return;
  pageError.value = troubleOf(error);
}
