import { signal } from "@preact/signals";

/** What the help key does. It is undefined until help has been fetched. */
export const helpKeyAction = signal<(() => void) | undefined>(undefined);
