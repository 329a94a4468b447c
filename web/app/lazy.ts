import { signal } from "@preact/signals";

type Later = typeof import("./later");

export const later = signal<Later | undefined>(undefined);

export async function loadLater(): Promise<Later> {
  later.value = await import("./later");
  return later.value;
}
