/** What a click on the field does while measuring. */

import { signal } from "@preact/signals";

export type Tool = "pulse" | "probe" | "line";

export const tool = signal<Tool>("pulse");
