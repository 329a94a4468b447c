/** Errors, as the page tells of them. */

import { signal } from "@preact/signals";
import type { Fix } from "../generated/types";
import { Cancelled, Refusal } from "./client";

export interface Trouble {
  message: string;
  fixes: Fix[];
}

/** Something that went wrong without changing the scene, such as a bad file. */
export const mishap = signal<Trouble | undefined>(undefined);

export function troubleOf(error: unknown): Trouble {
  const message = error instanceof Error ? error.message : String(error);
  return { message, fixes: error instanceof Refusal ? error.cause.fixes : [] };
}

export function report(error: unknown): void {
  if (!(error instanceof Cancelled)) mishap.value = { ...troubleOf(error), fixes: [] };
}
