import { signal } from "@preact/signals";
import { laterFigures } from "../tabs/Placed";

type Later = typeof import("./later");

export const later = signal<Later | undefined>(undefined);

export async function loadLater(): Promise<Later> {
  later.value = await import("./later");
  laterFigures.value = later.value.LATER_FIGURES;
  return later.value;
}
