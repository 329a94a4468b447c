/** Which dialog is open. */

import { signal } from "@preact/signals";

export const dialog = signal<"gallery" | "lessons" | "share" | "help" | "json" | undefined>(
  undefined,
);

export function closeDialog(): void {
  dialog.value = undefined;
}
