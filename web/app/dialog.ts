/** Which dialog is open. */

import { signal } from "@preact/signals";

export type DialogName =
  "gallery" | "lessons" | "share" | "help" | "search" | "json" | "writing" | "marks";

export const dialog = signal<DialogName | undefined>(undefined);

/** The action of a button or a key that opens a dialog. */
export function opens(name: DialogName): () => void {
  return () => {
    dialog.value = name;
  };
}

export function closeDialog(): void {
  dialog.value = undefined;
}
