import { signal } from "@preact/signals";

/** True from a press of the help key until it is answered, which may have to wait for help to be fetched. */
export const isHelpKeyPending = signal(false);
