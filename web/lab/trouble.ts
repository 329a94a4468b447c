/** Errors, as the page tells of them. */

import { signal } from "@preact/signals";
import type { Fix } from "../generated/types";
import { Cancelled, Refusal } from "./client";

export interface Trouble {
  /** The dotted path of the value at fault; empty if there is no one place. */
  key: string;
  message: string;
  fixes: Fix[];
}

/** Something that went wrong without changing the scene, such as a bad file. */
export const mishap = signal<string | undefined>(undefined);

export function troubleOf(error: unknown): Trouble {
  if (error instanceof Refusal) return error.cause;
  return { key: "", message: error instanceof Error ? error.message : String(error), fixes: [] };
}

export function report(error: unknown): void {
  if (error instanceof Cancelled) return;
  mishap.value = error instanceof Error ? error.message : String(error);
}
